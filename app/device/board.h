#pragma once

#include "app/device/boardconfig.h"
#include "app/device/boardstate.h"
#include "app/device/boardtype.h"
#include "protocols/common/firmware.h"

namespace relaydeck {

/// What the controls of a simulated board show.
struct Simulation {
    Firmware::Terminals terminals{};
    QList<Fault> faults{};
    QStringList activeFaults{};
    bool isPlugged = true;

    bool operator==(const Simulation &) const = default;
    RELAYDECK_FIELDS(terminals, faults, activeFaults, isPlugged)
};

/// What a board can do, and what it needs. Some of it changes as its model learns more.
struct BoardTraits {
    bool storesPulseLength = false;
    bool offersHold = false;
    bool hasTimer = false;
    bool readsOutputs = true;
    /// The relays, or the analog outputs, can only be written all at once and are not known: the
    /// user must choose a starting state.
    bool needsRelayState = false;
    bool needsAnalogState = false;
    bool remembersAWrite = false;
    std::optional<Simulation> simulation{};
    /// The port of the board's line, as it appears in `Traffic::port`.
    QString linePort{};

    bool operator==(const BoardTraits &) const = default;
    RELAYDECK_FIELDS(storesPulseLength, offersHold, hasTimer, readsOutputs, needsRelayState,
                     needsAnalogState, remembersAWrite, simulation, linePort)
};

/// A board as front ends see it: a model to read and to connect to, with no way to write. It is a
/// Device in the station's own program, and a mirror of one in a client.
class Board : public QObject
{
    Q_OBJECT

public:
    const QString &id() const { return m_state.id(); }
    const QString &name() const { return m_state.name(); }
    const BoardType &type() const { return m_type; }
    /// The configuration that reaches the board now, including any change of address.
    BoardConfig config() const;
    bool isGuest() const { return m_config.isGuest; }
    bool isSimulated() const { return m_config.port == simulatedPort; }
    /// Whether it holds a port of this computer, which other programs then cannot use.
    bool hasRealPort() const { return !isSimulated() && m_type.isWired(); }
    const BoardState &state() const { return m_state; }

    /// Traits and actions change only together with the state's condition, or with an output.
    virtual BoardTraits traits() const = 0;
    virtual QList<Action> actions() const = 0;

    /// The length of a pulse that is given no duration. Empty for the board's stored delay.
    std::optional<Millis> pulseLengthOf(int relay) const;

    /// "Velleman K8090 · /dev/ttyACM0 · firmware 2010 week 6"
    QString summary() const;
    /// "Temperature 41 °C · CAN errors: …"; empty for a board with no temperature and no facts.
    QString factsText() const;

protected:
    Board(Clock &clock, const BoardType &type, BoardConfig config, const OptionValues &options);

    BoardState &writableState() { return m_state; }
    BoardConfig &writableConfig() { return m_config; }

private:
    const BoardType &m_type;
    BoardConfig m_config;
    BoardState m_state;
};

} // namespace relaydeck
