#pragma once

#include "app/device/boardmodel.h"
#include "protocols/loxone/codec.h"

#include <deque>
#include <set>

namespace relaydeck::loxone {

/// How long a master listens for another before its first frame.
constexpr Millis listenFirst = 250ms;

/// How late an echo can arrive, given an adapter's queue. Mistaking the echo of our own frame for
/// another master would mute the link permanently.
constexpr Millis echoTime = 5s;

/// Drives a Loxone Extension or Relay Extension as its master, or follows one from the traffic.
///
/// The state always comes from what the extension sends, whoever asked. Its outputs cannot be read
/// and are written whole, so they start unknown, and turn stale when it asks to be set up again.
/// Hearing another master mutes the link for good. Not tried on hardware; see docs/loxone.md.
class Model final : public BoardModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    bool hasAnswered() const override { return m_lastHeard.has_value(); }
    Task<Outcome> poll() override;
    Millis pollInterval() const override { return 2s; }
    Task<Outcome> readEverything() override;

    bool readsOutputs() const override { return isListening(); }
    bool writesWhole() const override { return true; }
    Task<Outcome> writeRelays(RelayMask on, RelayMask off) override;
    Task<Outcome> writeAnalog(AnalogValues volts) override;
    Task<Outcome> switchAllOff() override;

    Task<Outcome> writeSettings(SettingValues values) override;
    QList<Action> actions() const override;
    Task<Outcome> perform(QString action, QList<qint64> arguments) override;

private:
    using Recogniser = std::function<bool(const Message &)>;

    // listening.cpp: frames from the bus
    void handleFrame(const QByteArray &packet) override;
    void handleSent(const QByteArray &packet) override;
    void handleOwn(const Message &message);
    void handle(const Presence &presence);
    void handle(const Temperature &temperature);
    void reportMask(ChannelKind kind, RelayMask on);
    void reportVolts(ChannelKind kind, const TenBitValues &counts);
    void showCounters();
    void showRole();
    void showBusFacts();
    bool isListening() const;

    // master.cpp: requests to the extension
    void tell(const QByteArray &packet);
    /// Sends the messages until the extension has answered as wanted.
    Task<Outcome> ask(QList<Message> messages, Recogniser wanted);
    /// Sends a message that the extension echoes with the values it applied; a different echo is a
    /// refusal. Gives up if outputs of this kind outside `written` become unknown meanwhile.
    Task<Outcome> write(Message message, ChannelKind kind, RelayMask written);
    Error refusal(const Message &wanted, const Message &echo) const;
    Task<Outcome> askAlive();
    Task<Outcome> setUp();
    Task<Outcome> setUpInputs(SettingValues values);
    Task<Outcome> setUpOutputs(SettingValues values);
    Task<bool> askOnce(QList<Message> messages, Recogniser wanted);
    Error unanswered(const Message &message, bool heardSomething) const;

    Serial m_serial;
    std::optional<int> m_hardware;
    std::optional<Instant> m_lastHeard;
    bool m_hasListened = false;
    bool m_needsSetUp = true;
    bool m_settingUp = false;
    bool m_outputsSetUp = false;
    bool m_shutDown = false;
    Instant m_lastSync;
    Instant m_inputsAsked;

    /// The send times of the writes that have not been echoed yet, by message type.
    std::map<std::size_t, std::deque<Instant>> m_unechoed;
    /// Our last frames, in case an adapter echoes them.
    std::deque<std::pair<Instant, QByteArray>> m_sent;

    std::set<Serial> m_neighbours;
    qint64 m_ignoredFrames = 0;
    Timer m_factsTimer{clock(), [this] { showBusFacts(); }};
};

} // namespace relaydeck::loxone
