#pragma once

#include "app/device/event.h"

namespace relaydeck {

/// Which events are wanted. What is empty lets all pass.
struct EventFilter {
    /// Milliseconds since 1970, both included.
    qint64 fromTime = 0;
    std::optional<qint64> toTime{};
    /// By name.
    QString board{};
    /// The channel as people number it.
    int number = 0;
    QList<EventKind> kinds{};
    QList<Cause> causes{};
    /// Anywhere in the words that the window shows, in any letter case.
    QString text{};

    bool matches(const Event &event) const;

    bool operator==(const EventFilter &) const = default;
};

} // namespace relaydeck
