#pragma once

// What front ends are told of a station, as plain values.

#include "app/core/result.h"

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

    /// "line 3, 0:42 left"; empty if nothing is known.
    QString progressText(Instant now) const;
    bool operator==(const ActivityInfo &) const = default;
};

/// As in JSON: "due-off"
QString keyOf(ActivityKind kind);

/// Something that needs the user's attention.
struct Alarm {
    QString text{};
    /// If the cure is to switch all relays of a board off: its id.
    QString boardToClear{};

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
    /// Why the workspace and its file are out of step.
    QString workspaceTrouble{};
    QStringList warnings{};
    QString historyTrouble{};
    /// The most recent alarm, for a window that opens after it was raised.
    Alarm latestAlarm{};
    /// Kept up while automation runs.
    QList<Problem> brokenRules{};

    bool operator==(const StationStatus &) const = default;
};

} // namespace relaydeck
