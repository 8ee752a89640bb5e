#pragma once

#include "app/core/result.h"
#include "app/station/alarms/alarm.h"

namespace relaydeck {

/// Where a workspace's alarms go. See PrivateFile.
struct Targets {
    QList<AlarmTarget> all{};
    Heartbeat heartbeat{};

    /// Also fails if the workspace has none, but seems to have had some under another name.
    static Result<Targets> read(const QString &workspacePath);
    Outcome write(const QString &workspacePath) const;
};

/// No error repeats a URL or a token.
Result<AlarmTarget> checked(AlarmTarget target);
Result<Heartbeat> checked(Heartbeat heartbeat);

} // namespace relaydeck
