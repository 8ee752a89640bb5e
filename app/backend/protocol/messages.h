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

/// How long a client means to stay. A station that ends soon admits no Long client.
enum class Stay { AllOff, Brief, Long };

namespace message {

struct Hello {
    int version = protocolVersion;
    Client::Role role = Client::Role::Command;
    Stay stay = Stay::Long;
    QString name{};
    bool isOnOtherComputer = false;
    /// If false, the client gets neither the workspace nor boards nor events.
    bool wantsBoards = true;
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
};

/// The answer to a Hello that is not admitted. An admitted client gets a snapshot.
struct Refused {
    Error error{};
    /// The client should try again later.
    bool isTemporary = false;
};

/// The station's clock in milliseconds: before a snapshot, and as the answer to a ping.
struct Time {
    qint64 now = 0;
};

/// Ends a snapshot.
struct Ready {
    int version = protocolVersion;
    ClientId client = 0;
    /// The time zone of the station's rules, for a client on another computer.
    QString timeZone{};
};

struct WorkspaceChanged {
    /// As in its file.
    QJsonObject workspace{};
};

struct StatusChanged {
    StationStatus status{};
};

struct ActivitiesChanged {
    QList<ActivityInfo> activities{};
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
};

struct BoardList {
    QStringList boards{};
};

struct CommandFinished {
    QString board{};
    QString note{};
    std::optional<Error> error{};
};

struct RunsChanged {
    RunRecord record{};
};

struct Noticed {
    QString text{};
};

struct SwitchingAllOff {
};

struct RaiseRequested {
};

struct Progressed {
    RequestId id = 0;
    Progress progress{};
};

struct Answered {
    RequestId id = 0;
    std::optional<Response> response{};
    std::optional<Error> error{};
};

/// The client has not kept up. A fresh snapshot follows.
struct Lost {
    qint64 events = 0;
    qint64 frames = 0;
};

/// The station is about to close the connection.
struct Ended {
    /// The user has quit the station, so no client takes over.
    bool isQuit = false;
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
