#pragma once

// All that a client can ask of a station. Boards go by their id.

#include "app/boards/modbus/browsing.h"
#include "app/boards/scan.h"
#include "app/record/historystore.h"
#include "app/station/status.h"
#include "app/workspace/edit.h"

namespace relaydeck {

/// What a client must know before it gives a command.
struct Preparation {
    struct HeldBoard {
        QString board{};
        /// Names the program that holds its port.
        QString message{};
        /// With its port in full.
        BoardConfig config{};
        RELAYDECK_FIELDS(board, message, config)
    };
    /// The boards that the command needs, and whose ports the station of another workspace holds.
    QList<HeldBoard> held{};
    /// The station may have to keep running after the client has gone. For other people's clients:
    /// ours need not know.
    bool mayWait = false;
    RELAYDECK_TYPE("preparation", held, mayWait)
};

struct LoginState {
    bool isEnabled = false;
    QString unit{};
    RELAYDECK_TYPE("login", isEnabled, unit)
};

/// A request that does more than read has a member `effect`, unless it does no harm however late
/// it comes, as `Cancel`, `Save` and `Leave`.
enum class Effect {
    None,
    /// It is refused after its deadline.
    Changes,
    /// The same, and a station that is shutting down refuses it.
    StartsWork,
    /// It lasts for as long as its client stays, so the client makes it again of a new station.
    Stands,
};

namespace request {

/// Answered when the command is confirmed or, for a hold or a computer-timed command, has ended.
struct Execute {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    Command command{};
    /// For All off: boards to leave out, because another program switches them off.
    QStringList skippedBoards{};
    /// An on that is still waiting for its board at this time is dropped.
    std::optional<Instant> latestOn{};
    RELAYDECK_TYPE("execute", command, skippedBoards, latestOn)
};

struct RunScript {
    using Response = Done;
    static constexpr Effect effect = Effect::StartsWork;
    QString text{};
    /// The board of lines that name none.
    QString board{};
    /// The sequence's name, for the history and the run log. Unset for a plain script.
    std::optional<QString> sequence{};
    /// For a sequence or a rule: as it is stored.
    bool offWhenStopped = false;
    /// Set for a test of this rule. If cut short, the test switches off what a firing would.
    std::optional<QString> rule{};
    /// The text is a single command-line command, so errors give no line number.
    bool isBareLine = false;
    /// For a plain script: if it is cut short, the offs further down are not sent.
    bool leavesOn = false;
    RELAYDECK_TYPE("run-script", text, board, sequence, offWhenStopped, rule, isBareLine, leavesOn)
};

/// Checks a command or a script and sends nothing. With neither, it checks all of `board`, or the
/// whole workspace.
struct Prepare {
    using Response = Preparation;
    std::optional<Command> command{};
    std::optional<QString> script{};
    QString board{};
    /// Claims the ports, so that no other program takes them before the command comes.
    bool claimsPorts = false;
    /// In force for as long as the client is attached.
    Assumption assume = Assumption::Nothing;
    RELAYDECK_TYPE("prepare", command, script, board, claimsPorts, assume)
};

/// Keeps a board online and read, for as long as the client stays.
struct Watch {
    using Response = Done;
    static constexpr Effect effect = Effect::Stands;
    QString board{};
    RELAYDECK_TYPE("watch", board)
};

/// Gives the id of the workspace's board at that port and address, or else of a new guest.
struct JoinBoard {
    using Response = QString;
    static constexpr Effect effect = Effect::Stands;
    BoardConfig config{};
    /// The client's working folder, for a relative port.
    QString folder{};
    RELAYDECK_TYPE("join-board", config, folder)
};

struct RunAutomation {
    using Response = Done;
    static constexpr Effect effect = Effect::Stands;
    /// This station takes over from one that has ended, so no start-up action runs.
    bool resumes = false;
    /// The client's. A background station has that of whichever command has started it.
    QString timeZone{};
    RELAYDECK_TYPE("run-automation", resumes, timeZone)
};

struct ApplyEdit {
    using Response = Done;
    static constexpr Effect effect = Effect::StartsWork;
    Edit edit{};
    /// Applies the edit even while it cannot be saved. If false, the edit is saved first, and
    /// changes nothing if that fails.
    bool atOnce = false;
    /// With `atOnce`: EditApplied comes before the answer, if anything has changed.
    bool isUndoable = false;
    RELAYDECK_TYPE("edit", edit, atOnce, isUndoable)
};

/// Changes nothing. Fails as the edit would; the note says what it would do at once.
struct Preview {
    using Response = Done;
    Edit edit{};
    RELAYDECK_TYPE("preview", edit)
};

/// Fails if some change is still not in the file.
struct Save {
    using Response = Done;
    RELAYDECK_TYPE("save")
};

struct SaveCopy {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    QString path{};
    /// If not empty, the copy is a workspace of only these boards.
    QStringList boards{};
    RELAYDECK_TYPE("save-copy", path, boards)
};

struct Stop {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    ActivityId activity = 0;
    RELAYDECK_TYPE("stop", activity)
};

/// Stops what one of the client's own requests has started.
struct Cancel {
    using Response = Done;
    RequestId request = 0;
    /// Nobody has asked for this: the client has lost its terminal. Its offs stay due.
    bool isHangUp = false;
    RELAYDECK_TYPE("cancel", request, isHangUp)
};

struct FindProblems {
    using Response = QList<Problem>;
    RELAYDECK_TYPE("find-problems")
};

struct ReadRuns {
    using Response = QList<RunRecord>;
    RELAYDECK_TYPE("read-runs")
};

struct ScanPort {
    using Response = Done;
    static constexpr Effect effect = Effect::StartsWork;
    BoardConfig config{};
    QString folder{};
    RELAYDECK_TYPE("scan", config, folder)
};

/// Reads registers of a Modbus device, which need not be in the workspace.
struct ReadRegisters {
    using Response = modbus::RegisterDump;
    static constexpr Effect effect = Effect::StartsWork;
    BoardConfig config{};
    QString folder{};
    modbus::RegisterRange range{};
    RELAYDECK_TYPE("read-registers", config, folder, range)
};

/// Lists the ports of the station's computer.
struct ListPorts {
    using Response = QList<PortInfo>;
    RELAYDECK_TYPE("list-ports")
};

/// Reads a board once, without adding it to the workspace. The note says what has answered.
struct TestBoard {
    using Response = Done;
    static constexpr Effect effect = Effect::StartsWork;
    BoardConfig config{};
    QString folder{};
    RELAYDECK_TYPE("test-board", config, folder)
};

/// A line as `relaydeck-sim` reads it.
struct ControlSimulator {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    QString board{};
    QString line{};
    RELAYDECK_TYPE("control-simulator", board, line)
};

struct ForgetExtremes {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    QString board{};
    ChannelId channel{};
    RELAYDECK_TYPE("forget-extremes", board, channel)
};

struct WantFrames {
    using Response = Done;
    bool wanted = true;
    RELAYDECK_TYPE("want-frames", wanted)
};

struct ReadEvents {
    using Response = HistoryPage;
    HistoryQuery query{};
    RELAYDECK_TYPE("read-events", query)
};

/// See HistoryStore::span.
struct ReadSpan {
    using Response = QList<Event>;
    QDateTime from{};
    QDateTime to{};
    int points = 1;
    RELAYDECK_TYPE("read-span", from, to, points)
};

struct ReadChart {
    using Response = ChartData;
    ChartQuery query{};
    RELAYDECK_TYPE("read-chart", query)
};

struct ReadRelayUse {
    using Response = QList<RelayUse>;
    RELAYDECK_TYPE("read-relay-use")
};

struct ReadHistorySize {
    using Response = HistorySize;
    RELAYDECK_TYPE("read-history-size")
};

struct PruneHistory {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    RELAYDECK_TYPE("prune-history")
};

/// Whether systemd runs `serve` for the workspace from log-in, on the station's computer.
struct AtLogin {
    using Response = LoginState;
    static constexpr Effect effect = Effect::Changes;
    /// If unset, the state is only read.
    std::optional<bool> enable{};
    RELAYDECK_TYPE("at-login", enable)
};

struct ReadMqtt {
    using Response = MqttReport;
    RELAYDECK_TYPE("read-mqtt")
};

struct SetMqtt {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    MqttConfig config{};
    RELAYDECK_TYPE("set-mqtt", config)
};

struct TestMqtt {
    using Response = Done;
    MqttConfig config{};
    RELAYDECK_TYPE("test-mqtt", config)
};

struct ReadAlarms {
    using Response = QList<Alarm>;
    RELAYDECK_TYPE("read-alarms")
};

struct Acknowledge {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    /// Empty for all.
    std::optional<qint64> alarm{};

    /// From "all" or an id.
    static std::optional<Acknowledge> parse(const QString &text)
    {
        if (text.compare(u"all", Qt::CaseInsensitive) == 0)
            return Acknowledge();
        return text.toLongLong() > 0 ? std::optional(Acknowledge{text.toLongLong()}) : std::nullopt;
    }
    RELAYDECK_TYPE("acknowledge", alarm)
};

struct ReadTargets {
    using Response = TargetsReport;
    RELAYDECK_TYPE("read-targets")
};

struct AddTarget {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    AlarmTarget target{};
    RELAYDECK_TYPE("add-target", target)
};

struct RemoveTarget {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    QString name{};
    RELAYDECK_TYPE("remove-target", name)
};

/// With nothing but a name, it tests the stored target.
struct TestTarget {
    using Response = Done;
    static constexpr Effect effect = Effect::StartsWork;
    AlarmTarget target{};
    RELAYDECK_TYPE("test-target", target)
};

struct SetHeartbeat {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    Heartbeat heartbeat{};
    RELAYDECK_TYPE("set-heartbeat", heartbeat)
};

/// Asks the workspace's other windows to come to the front.
struct RaiseWindow {
    using Response = Done;
    RELAYDECK_TYPE("raise-window")
};

/// Ends the station and its clients. Answered when the ports are free.
struct Quit {
    using Response = Done;
    static constexpr Effect effect = Effect::Changes;
    /// An off that cannot be sent now is left to a background station, which ends once it is sent.
    bool keepsOffsDue = false;
    RELAYDECK_TYPE("quit", keepsOffsDue)
};

/// The client's last request. Answered when the ports that only it needed are free, and a
/// background station that only it needed has ended.
struct Leave {
    using Response = Done;
    RELAYDECK_TYPE("leave")
};

} // namespace request

using Request = std::variant<
    request::Execute, request::RunScript, request::Prepare, request::Watch, request::JoinBoard,
    request::RunAutomation, request::ApplyEdit, request::Save, request::SaveCopy, request::Stop,
    request::Cancel, request::FindProblems, request::ScanPort, request::ControlSimulator,
    request::ForgetExtremes, request::WantFrames, request::ReadEvents, request::ReadSpan,
    request::ReadRelayUse, request::ReadHistorySize, request::PruneHistory, request::RaiseWindow,
    request::Quit, request::Leave, request::ReadRuns, request::ListPorts, request::TestBoard,
    request::AtLogin, request::ReadMqtt, request::SetMqtt, request::TestMqtt, request::Preview,
    request::ReadAlarms, request::Acknowledge, request::ReadTargets, request::AddTarget,
    request::RemoveTarget, request::TestTarget, request::SetHeartbeat, request::ReadChart,
    request::ReadRegisters>;
using Response =
    std::variant<Done, QString, Preparation, QList<Problem>, HistoryPage, QList<Event>,
                 QList<RelayUse>, HistorySize, QList<RunRecord>, QList<PortInfo>, LoginState,
                 MqttReport, QList<Alarm>, TargetsReport, ChartData, modbus::RegisterDump>;

inline Effect effectOf(const Request &request)
{
    return std::visit(
        []<typename Asked>(const Asked &) {
            if constexpr (requires { Asked::effect; })
                return Asked::effect;
            else
                return Effect::None;
        },
        request);
}

/// A line of a script has something to show.
struct LineDone {
    Command command{};
    Done done{};
    RELAYDECK_TYPE("line-done", command, done)
};

struct ScanProgress {
    double share = 0;
    RELAYDECK_TYPE("scanned", share)
};

struct EditApplied {
    /// See editInWords().
    QString title{};
    Difference difference{};
    RELAYDECK_TYPE("edit-applied", title, difference)
};

/// Progress that a request reports before its answer.
using Progress = std::variant<LineDone, ScanProgress, ScanFinding, EditApplied>;

} // namespace relaydeck
