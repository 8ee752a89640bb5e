#pragma once

#include "app/backend/backend.h"
#include "app/backend/mirrorboard.h"

#include <QIODevice>
#include <QTimeZone>

namespace relaydeck {

/// Mirrors a station in another program, over control protocol 2. It lasts for one connection, and
/// never sends a request twice.
class RemoteBackend final : public Backend
{
    Q_OBJECT

public:
    static constexpr Millis pingInterval = 500ms;
    /// A station that has been silent for so long counts as gone.
    static constexpr Millis silenceLimit = 9s;
    static_assert(silenceLimit >= clientSilenceLimit + 2s);

    /// The timeouts and error texts of the transport: a local socket by default, or SSH.
    struct Route {
        /// How long the station may stay silent before its first snapshot.
        Millis connectTimeout = silenceLimit;
        /// A request that takes longer to reach the station is refused there. All off is exempt.
        Millis longestDelay = silenceLimit;
        /// The error for a silent station, with %1 for the seconds.
        QString silenceText = tr("The station has not answered for %1 s.");
        /// Why the device has closed.
        std::function<Error()> ending = [] {
            return Error::unreachable(tr("The station has ended."));
        };
    };

    /// The device must be open.
    RemoteBackend(Clock &clock, std::unique_ptr<QIODevice> device, const message::Hello &hello);
    RemoteBackend(Clock &clock, std::unique_ptr<QIODevice> device, const message::Hello &hello,
                  Route route);
    ~RemoteBackend() override;

    /// Finishes with the first snapshot, or with why there is none.
    Reply ready() const { return m_ready.future(); }
    /// Whether the station will refuse this client however often it tries.
    bool isRefusedForGood() const { return m_isRefusedForGood; }
    /// Whether the user has ended the station.
    bool hasQuit() const { return m_hasQuit; }

    ClientId clientId() const override { return m_client; }
    bool isHost() const override { return false; }

    QTimeZone timeZone() const override { return m_zone.isValid() ? m_zone : Backend::timeZone(); }
    Future<Result<Response>> submit(RequestId id, const Request &request) override;

signals:
    /// A ping has had no answer. The station may have been stopped, as by Ctrl-Z.
    void stalled();
    void lost();

private:
    void send(const ClientMessage &message);
    void read();
    void take(const StationMessage &message);
    void take(const message::BoardChanged &change);
    void take(const message::BoardList &list);
    void take(const message::Ready &ready);
    void showAsPending(const Command &command, const Future<Result<Response>> &answer);
    void ping();
    void lose(const Error &reason);

    std::unique_ptr<QIODevice> m_device;
    Route m_route;
    QTimeZone m_zone;
    Promise<Outcome> m_ready;
    ClientId m_client = 0;
    bool m_isRefusedForGood = false;
    bool m_hasQuit = false;
    /// A lower bound on how far the station's clock is ahead of ours: the best of all its Time
    /// messages, and that of the latest.
    std::optional<Millis> m_clockOffset;
    Millis m_latestOffset = 0ms;
    Instant m_lastHeard;
    int m_silentPings = 0;
    std::map<RequestId, Promise<Result<Response>>> m_open;
    std::map<QString, std::unique_ptr<MirrorBoard>> m_mirrors;
    /// Mirrors that were replaced, kept alive because they are listed until the next BoardList.
    std::vector<std::unique_ptr<MirrorBoard>> m_replaced;
    Timer m_pingTimer;
};

} // namespace relaydeck
