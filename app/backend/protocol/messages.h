#pragma once

// Control protocol 2. docs/control-socket.md describes it.

#include "app/backend/request.h"
#include "app/device/board.h"
#include "app/device/traffic.h"
#include "app/station/station.h"

#include <QJsonObject>

namespace relaydeck {

constexpr int protocolVersion = 2;
/// The longest line, in bytes, that a client and a station may send.
constexpr qint64 clientMessageLimit = qint64(4) * 1024 * 1024;
constexpr qint64 stationMessageLimit = qint64(64) * 1024 * 1024;

/// After this long a silence, a station drops a client on another computer, and refuses any
/// client's request. Clients time out later, so a request that they report as failed never runs.
constexpr Millis clientSilenceLimit = 7s;
/// A station that has been silent for so long counts as gone.
constexpr Millis stationSilenceLimit = clientSilenceLimit + 2s;

/// A client that comes for All off is let in at once, even past the limit of clients. The other
/// two are words of the released protocol, and are treated alike.
enum class Stay { AllOff, Brief, Long };

constexpr auto keysOf(Stay /*any*/)
{
    using enum Stay;
    return std::to_array<Key<Stay>>({{AllOff, "all-off"}, {Brief, "brief"}, {Long, "long"}});
}

namespace message {

struct Hello {
    int version = protocolVersion;
    Client::Role role = Client::Role::Command;
    Stay stay = Stay::Long;
    QString name{};
    bool isOnOtherComputer = false;
    /// If false, the client gets neither the workspace nor boards nor events.
    bool wantsBoards = true;
    /// If false, it is let in even while the workspace cannot be opened.
    bool needsWorkspace = true;
    RELAYDECK_TYPE("hello", version, role, stay, isOnOtherComputer, wantsBoards, name,
                   needsWorkspace)
};

struct Call {
    RequestId id = 0;
    Request request{};
    /// In milliseconds on the station's clock. A request that would change something is refused
    /// after this, since the client may have reported it as failed.
    std::optional<qint64> deadline{};
};

/// Also renews the client's holds.
struct Ping {
    RELAYDECK_TYPE("ping")
};

/// The answer to a Hello that is not admitted. An admitted client gets a snapshot.
struct Refused {
    Error error{};
    /// The client should try again later.
    bool isTemporary = false;
    RELAYDECK_TYPE("refused", error, isTemporary)
};

/// The station's clock in milliseconds: before a snapshot, and as the answer to a ping.
struct Time {
    qint64 now = 0;
    RELAYDECK_TYPE("time", now)
};

/// Ends a snapshot.
struct Ready {
    int version = protocolVersion;
    ClientId client = 0;
    /// The time zone of the station's rules, for a client on another computer.
    QString timeZone{};
    RELAYDECK_TYPE("ready", version, client, timeZone)
};

struct WorkspaceChanged {
    /// As in its file.
    QJsonObject workspace{};
    RELAYDECK_TYPE("workspace", workspace)
};

struct StatusChanged {
    StationStatus status{};
    RELAYDECK_TYPE("status", status)
};

struct ActivitiesChanged {
    QList<ActivityInfo> activities{};
    RELAYDECK_TYPE("activities", activities)
};

/// With all channels and settings if the board is new to the client, else with those that changed.
struct BoardChanged {
    QString board{};
    bool isWhole = false;
    std::optional<BoardConfig> config{};
    std::optional<BoardCondition> condition{};
    std::optional<BoardTraits> traits{};
    QList<std::pair<ChannelId, Channel>> channels{};
    SettingValues settings{};
    RELAYDECK_TYPE("board", board, isWhole, config, condition, traits, channels, settings)
};

struct BoardList {
    QStringList boards{};
    RELAYDECK_TYPE("boards", boards)
};

struct CommandFinished {
    QString board{};
    QString note{};
    std::optional<Error> error{};
    RELAYDECK_TYPE("command-finished", board, note, error)
};

struct RunsChanged {
    RunRecord record{};
    RELAYDECK_TYPE("runs", record)
};

struct Noticed {
    QString text{};
    RELAYDECK_TYPE("notice", text)
};

struct SwitchingAllOff {
    RELAYDECK_TYPE("all-off")
};

struct RaiseRequested {
    RELAYDECK_TYPE("raise")
};

struct Progressed {
    RequestId id = 0;
    Progress progress{};
    RELAYDECK_TYPE("progress", id, progress)
};

struct Answered {
    RequestId id = 0;
    std::optional<Response> response{};
    std::optional<Error> error{};
    RELAYDECK_TYPE("answer", id, response, error)
};

/// The client has not kept up. A fresh snapshot follows.
struct Lost {
    qint64 events = 0;
    qint64 frames = 0;
    RELAYDECK_TYPE("lost", events, frames)
};

/// The station is about to close the connection.
struct Ended {
    /// The user has quit the station, so no client starts another.
    bool isQuit = false;
    RELAYDECK_TYPE("ended", isQuit)
};

} // namespace message

using ClientMessage = std::variant<message::Hello, message::Call, message::Ping>;
using StationMessage =
    std::variant<message::Refused, message::Time, message::Ready, message::WorkspaceChanged,
                 message::StatusChanged, message::ActivitiesChanged, message::BoardChanged,
                 message::BoardList, Event, Traffic, Alarm, message::CommandFinished,
                 message::Noticed, message::SwitchingAllOff, message::RaiseRequested,
                 message::Progressed, message::Answered, message::Lost, message::Ended,
                 message::RunsChanged>;

/// Each is one line of JSON, with its line end.
QByteArray encodeMessage(ClientMessage message);
QByteArray encodeMessage(StationMessage message);
Result<ClientMessage> decodeClientMessage(const QByteArray &line);
/// The offset is how far the station's clock is ahead of ours.
Result<StationMessage> decodeStationMessage(const QByteArray &line, Millis clockOffset);

} // namespace relaydeck
