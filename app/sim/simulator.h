#pragma once

#include "app/core/clock.h"
#include "app/core/result.h"
#include "app/link/ports.h"
#include "protocols/slcan/adapter.h"

#include <QObject>

#include <deque>

namespace relaydeck {

/// Simulated boards and the line to them: it gives their firmware the time, delays their replies,
/// and adds the faults that any line can have.
class Simulator : public QObject
{
    Q_OBJECT

public:
    /// On CAN the boards speak packets, and the computer speaks slcan to an adapter.
    explicit Simulator(Clock &clock, Medium medium = Medium::Serial);

    /// With several boards, `name` prefixes this board's output changes and selects it in
    /// `control()`.
    void addBoard(std::unique_ptr<Firmware> firmware, const QString &name = {});
    /// The computer's speed in baud; zero if that is not known.
    void setLineSpeed(int baud);
    void setLatency(Millis latency) { m_latency = latency; }
    /// Offers the faults of whatever hosts this simulator, which asks `hasFault()` for them.
    void addFaults(const QList<Fault> &faults) { m_hostFaults += faults; }
    /// The computer has connected anew.
    void noteConnection();
    /// Bytes from the computer.
    void receive(const QByteArray &bytes);

    /// Executes a control line: `press 1`, `unplug`, `fault silence`. See `controlHelp`.
    Outcome control(const QString &line);
    static QString controlHelp();

    Firmware::Terminals terminals() const;
    QList<Fault> faults() const;
    bool hasFault(const QString &name) const { return m_faults.contains(name); }
    bool isPlugged() const { return m_plugged; }
    /// Whether a reply is on its way.
    bool isAnswering() const;
    /// The true state, whatever the computer believes.
    RelayMask relays(int board = 0) const { return m_boards.at(board).firmware->relays(); }
    std::optional<double> levelOf(int input) const
    {
        return m_boards.front().firmware->levelOf(input);
    }

signals:
    void sent(const QByteArray &bytes);
    void pluggedChanged(bool plugged);
    void faultsChanged();
    /// "relay 1 on"
    void outputChanged(const QString &change);

private:
    using Frames = std::deque<std::pair<Instant, QByteArray>>;
    struct Unit {
        std::unique_ptr<Firmware> firmware;
        /// As it starts a control line: "2:"
        QString prefix;
        /// Beside those of the whole line.
        QSet<QString> faults{};
        int replies = 0;
        /// Replies that the board has yet to send. Other boards' replies can pass them.
        Frames held{};
    };

    bool hasFault(const Unit &board, const QString &name) const;
    QList<Fault> faultsOfOneBoard() const;
    void act(const std::function<void(Unit &)> &action = [](Unit &) {});
    void hold(Unit &board, const QByteArray &reply);

    void passToBoards(const QByteArray &bytes);
    void transmit(const QByteArray &frame);
    void enqueue(const QByteArray &bytes);
    void deliver();
    Outcome setFault(const QString &name, bool active, Unit *only);

    void setPlugged(bool plugged);
    bool takeFault(const QString &name);

    Clock &m_clock;
    Medium m_medium;
    std::vector<Unit> m_boards;
    QList<Fault> m_hostFaults;
    /// A terminal does not tell when it is opened, so there the first bytes stand for that.
    std::optional<Instant> m_connectedAt;
    std::optional<slcan::SimulatedAdapter> m_adapter;
    Millis m_latency = 4ms;
    bool m_plugged = true;
    QSet<QString> m_faults;
    int m_framesSent = 0;
    Frames m_outgoing;
    Timer m_boardTimer{m_clock, [this] { act(); }};
    Timer m_deliveryTimer{m_clock, [this] { deliver(); }};
};

} // namespace relaydeck
