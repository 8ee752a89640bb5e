#pragma once

#include "app/boards/relay55/type.h"
#include "app/device/boardmodel.h"
#include "app/device/unreadabletimers.h"
#include "protocols/relay55/codec.h"

namespace relaydeck::relay55 {

Exchange exchangeFor(const Request &request, Millis timeout, RelayMask relays = {});

/// Drives a board with 55h frames. One that answers "read state" is polled, and switched with the
/// functions that leave other relays alone. One that does not is written whole, and only when the
/// user switches; until then it cannot be told from an absent board.
///
/// Only functions that are safe to repeat are used: never a toggle, and never "off, then on".
/// Not tried on a real board; docs/relay55.md has the sources.
class Model final : public BoardModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    bool hasAnswered() const override { return m_answered; }
    Task<Outcome> poll() override;
    Millis pollInterval() const override;
    bool hurriesInputs() const override { return readsOutputs() && use().listensToInputs(); }
    Task<Outcome> readEverything() override;

    bool readsOutputs() const override { return m_kind == Kind::Readable; }
    bool writesWhole() const override { return !readsOutputs(); }
    Task<Outcome> writeRelays(RelayMask on, RelayMask off) override;
    Task<Outcome> toggleRelays(RelayMask relays) override;
    Task<Outcome> switchAllOff() override;
    std::optional<Millis> boardPulse(Millis atLeast) const override;
    bool takesPulse(RelayMask relays) const override;
    void recallTimer(int index, const Countdown &timer) override { m_timers.recall(index, timer); }
    Task<Outcome> startPulse(RelayMask relays, std::optional<Millis> length) override;

    Task<Outcome> writeSettings(SettingValues values) override;
    QList<Action> actions() const override;
    Task<Outcome> perform(QString action, QList<qint64> arguments) override;

private:
    void handleFrame(const QByteArray &frame) override;
    Address address() const { return static_cast<Address>(state().options().value(addressKey)); }
    /// Sends the request until it is answered, at most `tries` times.
    Task<Answer> ask(Request request, int tries = attempts);
    Task<Outcome> command(Function function);
    Task<Outcome> probe();
    Task<Outcome> drive(RelayMask relays, bool on);

    static constexpr int attempts = 3;

    Kind m_kind;
    bool m_answered = false;
    Instant m_lastHeard;
    bool m_knowsMasks = true;
    /// Relays that are on beyond the configured count. A SetAll keeps them on, except for all-off.
    RelayMask m_othersOn;
    UnreadableTimers m_timers{state()};
};

} // namespace relaydeck::relay55
