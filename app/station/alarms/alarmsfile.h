#pragma once

#include "app/core/result.h"
#include "app/station/alarms/alarm.h"

#include <QMap>

namespace relaydeck {

/// The starts and ends of alarms that a target has not yet taken, oldest first.
struct Outbox {
    QList<Alarm> waiting{};
    /// How many more there were than it holds.
    int dropped = 0;
    /// When its allowance of messages was last empty; nothing if that is long ago.
    std::optional<QDateTime> spent{};
};

struct AlarmsFile {
    qint64 lastId = 0;
    QList<Alarm> alarms{};
    /// By the target's name.
    QMap<QString, Outbox> outboxes{};

    /// A missing file is an empty one.
    static Result<AlarmsFile> read(const QString &path);
    Outcome write(const QString &path) const;
};

} // namespace relaydeck
