#pragma once

// What front ends are told of a station, as plain values.

#include "app/station/alarms/alarm.h"
#include "app/workspace/automation.h"

#include <QDateTime>

namespace relaydeck {

using ActivityId = qint64;
/// Counts from 1. Zero is the station itself.
using ClientId = int;
/// Each client numbers its own requests.
using RequestId = qint64;

enum class ActivityKind {
    Command,
    Pulse,
    Cycle,
    Delay,
    Hold,
    Script,
    Sequence,
    Rule,
    Action,
    Scan,
    DueOff
};

constexpr auto keysOf(ActivityKind /*any*/)
{
    using enum ActivityKind;
    return std::to_array<Key<ActivityKind>>({
        {Command, "command", QT_TRANSLATE_NOOP("Text", "Command")},
        {Pulse, "pulse", QT_TRANSLATE_NOOP("Text", "Pulse")},
        {Cycle, "cycle", QT_TRANSLATE_NOOP("Text", "Cycle")},
        {Delay, "delay", QT_TRANSLATE_NOOP("Text", "Delay")},
        {Hold, "hold", QT_TRANSLATE_NOOP("Text", "Hold")},
        {Script, "script", QT_TRANSLATE_NOOP("Text", "Script")},
        {Sequence, "sequence", QT_TRANSLATE_NOOP("Text", "Sequence")},
        {Rule, "rule", QT_TRANSLATE_NOOP("Text", "Rule")},
        {Action, "action", QT_TRANSLATE_NOOP("Text", "Action")},
        {Scan, "scan", QT_TRANSLATE_NOOP("Text", "Scan")},
        {DueOff, "due-off", QT_TRANSLATE_NOOP("Text", "Due off")},
    });
}

/// Work that outlives its request, or an off that is due.
struct ActivityInfo {
    ActivityId id = 0;
    ActivityKind kind = ActivityKind::Command;
    QString description{};
    /// For people: "relaydeck-cli (process 1234)".
    QString owner{};
    /// When the pulse, the delay, or the script's current wait ends.
    std::optional<Instant> end{};
    /// Of a script: the line that runs, and the fraction of the whole run that is done.
    int line = 0;
    double share = 0;
    /// The client and the request that started the activity.
    ClientId client = 0;
    RequestId request = 0;
    /// A due off of an earlier station.
    bool isInherited = false;

    /// The full length of the pulse, delay or wait that ends at `end`.
    Millis length = 0ms;
    /// The current round of a script's outermost repeat, and the total; zero outside a repeat.
    int round = 0;
    int rounds = 0;
    /// A due off that needs no program to keep running. See DueOff.
    bool isPassive = false;
    /// A due off that could not be sent, and that a stop therefore withdraws.
    bool isOverdue = false;

    /// "round 2 of 10, line 3, 42 s left"; empty if nothing is known.
    QString progressText(Instant now) const;
    bool operator==(const ActivityInfo &) const = default;
    RELAYDECK_FIELDS(id, kind, description, owner, end, line, share, client, request, isInherited,
                     length, round, rounds, isPassive, isOverdue)
};

/// Why a part of the workspace cannot run.
struct Problem {
    ItemKind kind = ItemKind::Rule;
    QString name{};
    QString message{};

    /// The message, with the kind and the name in front.
    QString text() const;
    Alarm alarm() const { return {text(), Alarm::Kind::Broken, keyOf(kind) + u'/' + name}; }
    bool operator==(const Problem &) const = default;
    RELAYDECK_FIELDS(kind, name, message)
};

/// One firing of a rule, or one run of a sequence.
struct Run {
    enum class Result { Running, Done, Skipped, Stopped, Failed, Unknown };

    QDateTime start{};
    Result result = Result::Running;
    /// Why it was skipped, stopped or has failed.
    QString reason{};
    Millis duration = 0ms;
    bool isTest = false;

    /// "done in 15 min", "skipped: Rain was on"
    QString resultText() const;

    bool operator==(const Run &) const = default;
    RELAYDECK_FIELDS(start, result, reason, duration, isTest)
};

constexpr auto keysOf(Run::Result /*any*/)
{
    using enum Run::Result;
    return std::to_array<Key<Run::Result>>({
        {Running, "running", QT_TRANSLATE_NOOP("Text", "running")},
        {Done, "done", QT_TRANSLATE_NOOP("Text", "done")},
        {Skipped, "skipped", QT_TRANSLATE_NOOP("Text", "skipped")},
        {Stopped, "stopped", QT_TRANSLATE_NOOP("Text", "stopped")},
        {Failed, "failed", QT_TRANSLATE_NOOP("Text", "failed")},
        {Unknown, "unknown",
         QT_TRANSLATE_NOOP("Text", "Relaydeck ended before it had noted the result")},
    });
}

/// How far a run has come, so that one which is cut short can go on from there.
struct RunProgress {
    /// How many lines it has passed, with repeats counted.
    qint64 step = 0;
    /// Set once the wait at that step has begun: when it ends.
    std::optional<Instant> deadline{};
    /// Set once the run has been cut short in that wait: how much of it was left.
    std::optional<Millis> left{};

    bool operator==(const RunProgress &) const = default;
};

/// What a rule knows of its trigger from one program to the next.
struct RuleMemory {
    /// For a level or a `for`: what has become of the present time for which the trigger is met.
    enum class Passing {
        Unknown,   ///< the rule was found in a file, and has had no reading yet
        NotRun,    ///< or the trigger is not met
        CutShort,  ///< or it still runs. It goes on from `progress`
        Suspended, ///< by All off, until the rules are resumed
        Halted,    ///< it has timed out or was stopped, and waits until it is enabled again
        Over,
    };

    Passing passing = Passing::Unknown;
    RunProgress progress{};
    /// For an input or a relay: see `StateTrigger::state()`.
    std::optional<bool> lastState{};

    bool operator==(const RuleMemory &) const = default;
};

constexpr auto keysOf(RuleMemory::Passing /*any*/)
{
    using enum RuleMemory::Passing;
    return std::to_array<Key<RuleMemory::Passing>>({{Unknown, "unknown"},
                                                    {NotRun, "not-run"},
                                                    {CutShort, "cut-short"},
                                                    {Suspended, "suspended"},
                                                    {Halted, "halted"},
                                                    {Over, "over"}});
}

/// The latest runs of one rule or sequence.
struct RunRecord {
    enum class Kind { Rule, Sequence };

    Kind kind = Kind::Rule;
    QString name{};
    /// The newest first.
    QList<Run> runs{};
    /// The latest time for which its schedule has fired.
    std::optional<QDateTime> lastDue{};
    RuleMemory memory{};

    bool operator==(const RunRecord &) const = default;
};

constexpr auto keysOf(RunRecord::Kind /*any*/)
{
    using enum RunRecord::Kind;
    return std::to_array<Key<RunRecord::Kind>>({{Rule, "rule"}, {Sequence, "sequence"}});
}

struct ControllerStatus {
    QString id{};
    QString name{};
    ControlState state = ControlState::Waiting;
    /// A sentence.
    QString reason{};

    bool operator==(const ControllerStatus &) const = default;
    RELAYDECK_FIELDS(id, name, state, reason)
};

struct MqttStatus {
    enum class State {
        Off,
        Idle, ///< turned on, but no window or `serve` runs
        Connecting,
        Connected,
        Failed,
    };

    State state = State::Off;
    QString broker{};
    /// Why it is not connected, or what is wrong although it is.
    QString trouble{};

    /// "connected to mqtt://hub"
    QString text() const;
    bool operator==(const MqttStatus &) const = default;
    RELAYDECK_FIELDS(state, broker, trouble)
};

constexpr auto keysOf(MqttStatus::State /*any*/)
{
    using enum MqttStatus::State;
    return std::to_array<Key<MqttStatus::State>>({
        {Off, "off", QT_TRANSLATE_NOOP("Text", "The MQTT bridge is off.")},
        {Idle, "idle",
         QT_TRANSLATE_NOOP("Text", "The MQTT bridge to %1 runs only with the window or \"serve\", "
                                   "and neither is running.")},
        {Connecting, "connecting",
         QT_TRANSLATE_NOOP("Text", "The MQTT bridge is connecting to %1.")},
        {Connected, "connected", QT_TRANSLATE_NOOP("Text", "The MQTT bridge is connected to %1.")},
        {Failed, "failed", QT_TRANSLATE_NOOP("Text", "The MQTT bridge is not connected to %1.")},
    });
}

/// How the bridge of one workspace is set up.
struct MqttConfig {
    bool isOn = false;
    /// `mqtt://HOST[:PORT]` or `mqtts://HOST[:PORT]`
    QString url{};
    QString user{};
    /// Sent to the station, never back. If unset, the stored one is kept for the same URL and user.
    std::optional<QString> password{};
    /// A file on the station's computer. Without one, the system's authorities are trusted.
    QString caFile{};
    /// This station's name in every topic and id. Empty keeps the present one.
    QString node{};
    bool isReadOnly = false;
    QString discoveryPrefix = u"homeassistant"_s;
    QString birthTopic = u"homeassistant/status"_s;

    /// A sentence that tells the user who can switch relays once the bridge is on.
    QString whoCanSwitch() const;
    bool operator==(const MqttConfig &) const = default;
    RELAYDECK_FIELDS(isOn, url, user, password, caFile, node, isReadOnly, discoveryPrefix,
                     birthTopic)
};

struct MqttReport {
    /// Without its password.
    MqttConfig config{};
    bool hasPassword = false;
    MqttStatus status{};
    RELAYDECK_TYPE("mqtt", config, hasPassword, status)
};

struct StationStatus {
    /// The workspace's file; empty if nothing is saved.
    QString path{};
    /// The program that runs the station: "relaydeck-cli (process 1234)".
    QString host{};
    /// It runs in the background, and ends when nothing needs it.
    bool isBrief = false;
    bool isShuttingDown = false;
    bool runsAutomation = false;
    int clients = 0;
    /// The local windows that show the whole workspace, open or kept in the tray.
    int windows = 0;
    /// Programs without a window that run the automation.
    int servers = 0;
    /// Why the workspace and its file are out of step.
    QString workspaceTrouble{};
    QStringList warnings{};
    QString historyTrouble{};
    /// The most recent alarm, for a window that opens after it was raised.
    Alarm latestAlarm{};
    /// Kept up to date only while automation runs.
    QList<Problem> brokenRules{};
    MqttStatus mqtt{};
    /// In the order of the workspace.
    QList<ControllerStatus> controllers{};
    /// The oldest first. Whole once a window, `serve` or a request has had them read.
    QList<Alarm> alarms{};
    /// By id.
    QMap<QString, BlindState> blinds{};

    bool hasPausedController() const
    {
        return std::ranges::count(controllers, ControlState::Paused, &ControllerStatus::state) > 0;
    }
    bool operator==(const StationStatus &) const = default;
    RELAYDECK_FIELDS(path, host, isBrief, isShuttingDown, runsAutomation, clients, windows, servers,
                     workspaceTrouble, warnings, historyTrouble, latestAlarm, brokenRules, mqtt,
                     controllers, alarms, blinds)
};

} // namespace relaydeck
