#pragma once

// What front ends are told of a station, as plain values.

#include "app/core/result.h"
#include "app/device/channel.h"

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
    Delay,
    Hold,
    Script,
    Sequence,
    Rule,
    Action,
    Scan,
    DueOff
};

/// Work that outlives its request, or an off that is due.
struct ActivityInfo {
    ActivityId id = 0;
    ActivityKind kind = ActivityKind::Command;
    QString description{};
    /// For people: "relaydeck-cli (process 1234)".
    QString owner{};
    /// Of the pulse, the delay, or the script's present wait.
    std::optional<Instant> end{};
    /// Of a script: the line that runs, and the share of the whole run that is behind it.
    int line = 0;
    double share = 0;
    /// Who has asked for it.
    ClientId client = 0;
    RequestId request = 0;
    /// A due off of an earlier station, which waits for a window or `serve`.
    bool isInherited = false;

    /// The whole time of that which `end` ends.
    Millis length = 0ms;
    /// Of a script's outermost repeat, while it is in that.
    int round = 0;
    int rounds = 0;

    /// "round 2 of 10, line 3, 42 s left"; empty if nothing is known.
    QString progressText(Instant now) const;
    bool operator==(const ActivityInfo &) const = default;
};

/// As in JSON: "due-off"
QString keyOf(ActivityKind kind);
QString wordsFor(ActivityKind kind);

/// Something that needs the user's attention.
struct Alarm {
    QString text{};
    /// If the cure is to switch all relays of a board off: its id.
    QString boardToClear{};
    /// If it is about a channel: the id of its board, and which.
    QString board{};
    std::optional<ChannelId> channel{};

    bool operator==(const Alarm &) const = default;
};

/// Why a part of the workspace cannot run.
struct Problem {
    enum class Kind { Rule, Sequence, Scene, Action };
    Kind kind = Kind::Rule;
    QString name{};
    QString message{};

    /// With its kind and its name in front.
    QString text() const;
    bool operator==(const Problem &) const = default;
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
};

/// As in JSON: "skipped"
QString keyOf(Run::Result result);

/// The latest runs of one rule or sequence.
struct RunRecord {
    enum class Kind { Rule, Sequence };

    Kind kind = Kind::Rule;
    QString name{};
    /// The newest first.
    QList<Run> runs{};
    /// The latest time for which its schedule has fired.
    std::optional<QDateTime> lastDue{};

    bool operator==(const RunRecord &) const = default;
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
};

/// As in JSON: "connected"
QString keyOf(MqttStatus::State state);

/// How the bridge of one workspace is set up.
struct MqttConfig {
    bool isOn = false;
    /// `mqtt://HOST[:PORT]` or `mqtts://HOST[:PORT]`
    QString url{};
    QString user{};
    /// It only ever goes to the station. Nothing keeps the stored one, for the same URL and user.
    std::optional<QString> password{};
    /// A file on the station's computer. Without one, the system's authorities are trusted.
    QString caFile{};
    /// This station's name in every topic and id. Empty keeps the present one.
    QString node{};
    bool isReadOnly = false;
    QString discoveryPrefix = u"homeassistant"_s;
    QString birthTopic = u"homeassistant/status"_s;

    /// Who can switch once this is on.
    QString whoCanSwitch() const;
    bool operator==(const MqttConfig &) const = default;
};

struct MqttReport {
    /// Without its password.
    MqttConfig config{};
    bool hasPassword = false;
    MqttStatus status{};
};

struct StationStatus {
    /// Of the workspace; empty if nothing is saved.
    QString path{};
    /// The program that runs the station: "relaydeck-cli (process 1234)".
    QString host{};
    /// It ends with the short command that it was started for.
    bool isBrief = false;
    bool isShuttingDown = false;
    bool runsAutomation = false;
    int clients = 0;
    /// Those that show the whole workspace, open or kept in the tray.
    int windows = 0;
    /// Programs without a window that run the automation.
    int servers = 0;
    /// Why the workspace and its file are out of step.
    QString workspaceTrouble{};
    QStringList warnings{};
    QString historyTrouble{};
    /// The most recent alarm, for a window that opens after it was raised.
    Alarm latestAlarm{};
    /// Kept up while automation runs.
    QList<Problem> brokenRules{};
    MqttStatus mqtt{};

    bool operator==(const StationStatus &) const = default;
};

} // namespace relaydeck
