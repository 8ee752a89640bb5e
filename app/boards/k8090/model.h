#pragma once

#include "app/device/boardmodel.h"
#include "protocols/k8090/codec.h"

namespace relaydeck::k8090 {

/// Drives a Velleman K8090. Every report updates the state as it arrives, asked for or not; the
/// tasks only wait for the report that settles their question.
///
/// The card is silent when a command changes nothing, never acknowledges a setting, and drops
/// frames that come too fast. So silence is always followed by a query, and only what that shows
/// to be missing is sent again. Not tried on a real card; docs/k8090.md has the sources.
class Model final : public BoardModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    Task<Outcome> poll() override;
    Millis pollInterval() const override { return 2s; }
    bool reportsTimerEnds() const override { return true; }
    bool readsInputs() const override { return false; }
    Task<Outcome> readEverything() override;

    Task<Outcome> writeRelays(RelayMask on, RelayMask off) override;
    Task<Outcome> toggleRelays(RelayMask relays) override;
    std::optional<Millis> boardPulse(Millis atLeast) const override;
    bool storesPulseLength() const override { return true; }
    bool restartsTimers() const override { return true; }
    Task<Outcome> startPulse(RelayMask relays, std::optional<Millis> length) override;

    Task<Outcome> writeSettings(SettingValues values) override;
    QList<Action> actions() const override;
    Task<Outcome> perform(QString action, QList<qint64> arguments) override;

private:
    // model.cpp: reports and queries
    void handleFrame(const QByteArray &frame) override;
    void handle(const RelayStatus &status);
    void handle(const ButtonStatus &status);
    void handle(const ButtonModes &modes);
    Cause causeOfChange(int index, bool nowOn);
    Future<Answer> send(const Request &request, Millis timeout,
                        std::function<bool(const QByteArray &)> accepts = {}, int frames = 1);
    Task<Outcome> query(Request request);
    Task<Outcome> readDelays(RelayMask relays, QueryDelay::Kind kind);
    void slowDown();

    // switching.cpp
    Task<bool> sendSwitch(Request request, RelayMask changing);
    Task<Outcome> drive(RelayMask relays, bool on);
    Task<Result<bool>> timersRunFor(RelayMask relays, Millis length, Instant since);
    void showPulse(RelayMask relays, std::optional<Millis> length, Instant start);

    // configuring.cpp
    Task<Outcome> readSettings();
    Task<Outcome> writeModes(SettingValues values);
    Task<Outcome> writeDelays(SettingValues values);

    static constexpr int attempts = 4;
    static constexpr Millis answerTimeout = 250ms;

    RelayStatus m_status{};
    ButtonModes m_modes;
    /// Relays seen to go on, to go off, and with a timer, since the last switching frame.
    RelayMask m_rose;
    RelayMask m_fell;
    RelayMask m_timed;
    /// Buttons just pressed or released. Until `m_touchedUntil`, a change of their relay is
    /// attributed to them.
    RelayMask m_touched;
    Instant m_touchedUntil;
    Millis m_spacing = 0ms;
};

} // namespace relaydeck::k8090
