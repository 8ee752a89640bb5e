#pragma once

#include "app/backend/backend.h"
#include "app/backend/mirrorboard.h"

#include <QIODevice>
#include <QTimeZone>

namespace relaydeck {

/// The timeouts and error texts of a connection: a local socket by default, or SSH.
struct StationRoute {
    /// How long the station may stay silent before its first snapshot.
    Millis connectTimeout = stationSilenceLimit;
    /// A request that takes longer to reach the station is refused there. All off is exempt.
    Millis longestDelay = stationSilenceLimit;
    /// The error for a silent station, with %1 for the seconds.
    QString silenceText = Text::tr("The station has not answered for %1 s.");
    /// Why the device has closed.
    std::function<Error()> ending = [] {
        return Error::unreachable(Text::tr("The station has ended."));
    };
    /// Called when a ping has had no answer. The station may have been stopped, as by Ctrl-Z.
    std::function<void()> wake = [] {};
};

/// Mirrors a station in another program, over control protocol 2. Its boards outlive a connection,
/// and are stale until the next. Only a request that `Stands` is ever sent twice.
class RemoteBackend final : public Backend
{
    Q_OBJECT

public:
    static constexpr Millis pingInterval = 500ms;

    explicit RemoteBackend(Clock &clock);
    ~RemoteBackend() override;

    /// The device must be open. Finishes with the first snapshot, or with why there is none.
    Reply attach(std::unique_ptr<QIODevice> device, const message::Hello &hello,
                 StationRoute route = {});
    /// Ends the connection, if there is one, and shows the reason.
    void detach(const Error &reason);
    /// See `request::Leave`. If the station has gone, there is nothing left to leave.
    Reply leave();
    /// Whether the station will refuse this client however often it tries.
    bool isRefusedForGood() const { return m_isRefusedForGood; }
    /// Whether the user has ended the station.
    bool hasQuit() const { return m_ending && m_ending->isQuit; }

    void setOtherComputer(const SshTarget &computer) { m_computer = computer; }
    std::optional<SshTarget> otherComputer() const override { return m_computer; }
    ClientId clientId() const override { return m_client; }
    bool isHost() const override { return false; }
    QTimeZone timeZone() const override
    {
        const QTimeZone zone(m_zoneId);
        return zone.isValid() ? zone : Backend::timeZone();
    }
    Future<Result<Response>> askAny(RequestId id, const Request &request) override;

signals:
    /// A connection that had been ready has ended.
    void lost();

private:
    void send(const ClientMessage &message);
    void read();
    void take(const StationMessage &message);
    void take(const message::BoardChanged &change);
    void take(const message::BoardList &list);
    void take(const message::Ready &ready);
    void resume();
    void showAsPending(const Command &command, const Future<Result<Response>> &answer);
    void ping();
    bool isOpen() const { return m_device && !m_detached.future().isFinished(); }

    std::unique_ptr<QIODevice> m_device;
    StationRoute m_route;
    std::optional<SshTarget> m_computer;
    QByteArray m_zoneId;
    Promise<Outcome> m_ready;
    Promise<Outcome> m_detached;
    ClientId m_client = 0;
    bool m_isRefusedForGood = false;
    std::optional<message::Ended> m_ending;
    /// A lower bound on how far the station's clock is ahead of ours: the best of all its Time
    /// messages, and that of the latest.
    std::optional<Millis> m_clockOffset;
    Millis m_latestOffset = 0ms;
    Instant m_lastHeard;
    int m_silentPings = 0;
    std::map<RequestId, Promise<Result<Response>>> m_open;
    QList<Request> m_standing;
    std::map<QString, std::unique_ptr<MirrorBoard>> m_mirrors;
    /// Mirrors that were replaced, kept alive because they are listed until the next BoardList.
    std::vector<std::unique_ptr<MirrorBoard>> m_replaced;
    Timer m_pingTimer;
};

} // namespace relaydeck
