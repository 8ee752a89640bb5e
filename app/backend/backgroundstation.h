#pragma once

// A station in a `relaydeck-cli` of its own, with no terminal. Its standard input is a socket to
// the program that has started it: its first client, or the host for which it stands by.

#include "app/backend/bridgefactory.h"
#include "app/core/task.h"
#include "app/platform/process.h"

namespace relaydeck {

constexpr auto backgroundFlag = "--background-station"_L1;
constexpr auto standbyFlag = "--standby"_L1;

/// With one of the two flags. Without a path, the station saves nothing.
Result<Child> startStationProcess(QLatin1StringView flag, const QString &workspacePath);

/// What such a process does. Finishes when its station has ended, or if none is needed.
Task<Outcome> runStationProcess(Clock *clock, QString flag, QString workspacePath,
                                Reply interruption, BridgeFactory makeBridge);

} // namespace relaydeck
