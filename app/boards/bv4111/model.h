#pragma once

#include "app/device/boardmodel.h"
#include "protocols/bv4111/codec.h"

namespace relaydeck::bv4111 {

Exchange exchangeFor(Address address, const Order &order, Delimiters marks);
/// The lines that let a board find the speed, and that clear its input.
QList<Exchange> wakeUpCalls(Delimiters marks);
/// The baud rates to try: only one if the user has chosen it or another board answers at it.
QList<int> speedsToTry(const OptionValues &options, int neighboursBaud);

/// Drives a ByVac BV4111. The firmware of 2012 cannot report its relays, which are then unknown
/// until written, and assumed after that.
///
/// Replies have no address, so after a timeout the model asks for the device id before it trusts
/// another ACK. What cancels a pending action is not known, so the model overwrites it instead. Not
/// tried on a real board; docs/bv4111.md has the sources.
class Model final : public BoardModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    Task<Outcome> poll() override;
    Millis pollInterval() const override { return m_readable ? 1s : 2s; }
    Task<Outcome> readEverything() override;

    bool readsOutputs() const override { return m_readable; }
    Task<Outcome> writeRelays(RelayMask on, RelayMask off) override;
    Task<Outcome> toggleRelays(RelayMask relays) override;
    Task<Outcome> switchAllOff() override;
    std::optional<Millis> boardPulse(Millis atLeast) const override;
    bool startsPulseInOneStep() const override { return false; }
    Task<Outcome> startPulse(RelayMask relays, std::optional<Millis> length) override;
    bool timesDelay(RelayMask relays, Millis delay) const override;
    Task<Outcome> startDelay(RelayMask relays, bool on, Millis delay) override;

    Task<Outcome> writeSettings(SettingValues values) override;
    QList<Action> actions() const override;
    Task<Outcome> perform(QString action, QList<qint64> arguments) override;

private:
    // finding.cpp: detecting the board and its speed
    Task<Outcome> find();

    // model.cpp: requests and replies
    void handleSent(const QByteArray &frame) override;
    Address address() const { return static_cast<Address>(state().options().value(addressKey)); }
    Delimiters marks() const;
    Future<Answer> send(Exchange exchange);
    /// Asks for the device id. With `anyDevice`, as in the handshake, accepts ids other than 4111.
    Task<Answer> identify(bool anyDevice);
    int strayIds() const;
    Task<Answer> sendInStep(Exchange question);
    Task<Result<Response>> ask(Order order);
    /// As `ask`, with a refusal as an error.
    Task<Result<QList<int>>> askNumbers(Order order);
    Task<Outcome> tell(Order order);
    Task<Outcome> readRelays();
    Task<Outcome> readTimers(RelayMask relays);
    void forgetCachedState() override;

    // switching.cpp
    Task<Outcome> overwritePendingAction(int index, bool on);
    Task<Outcome> switchNow(int index, bool on);
    Task<Outcome> schedule(int index, bool on, Countdown timer);
    Task<Outcome> verify(RelayMask on, RelayMask off);
    Task<Outcome> readBackAndFail(Error error);

    // configuring.cpp
    Task<Result<QList<int>>> readEeprom(int start, int count);
    Task<Outcome> readSettings();
    Task<Outcome> store(int location, int value);
    Task<Outcome> checkFree(Address wanted);
    Task<Outcome> restart(QByteArray request, SettingValues newOptions);
    Task<Outcome> tabulateEeprom();

    static constexpr int attempts = 3;

    int m_speed = 0;
    int m_provenSpeed = 0;
    bool m_readable = false;
    int m_idRepliesUntilInSync = 0;
    /// How many timed-out id requests may still be answered before `m_strayIdUntil`.
    int m_strayIds = 0;
    Instant m_strayIdUntil;
    Millis m_tick = 1ms;
    /// Relays known to have no pending action.
    RelayMask m_idle;
    /// Relays whose pending action we set ourselves, so that its direction is known.
    RelayMask m_ownTimers;
    /// Of `m_ownTimers`, the relays whose action ends a pulse.
    RelayMask m_pulses;
};

} // namespace relaydeck::bv4111
