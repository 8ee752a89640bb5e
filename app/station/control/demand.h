#pragma once

// The first half of a controller's decision: what its conditions ask for. It does no I/O.

#include "app/station/conditions.h"

namespace relaydeck {

struct Demand {
    bool isMet = false;
    /// One of the conditions is known to be false, as against having no value.
    bool isRuledOut = false;
    /// The name of the first channel that has no good value.
    QString missing{};
    /// It has a condition with `until`; and such a reading has reached that level.
    bool hasLevel = false;
    bool isPastLevel = false;
    /// "On until Air reaches 22 °C."
    QString reason{};
    /// For each condition, whether it was met when it last had a value. This is its only memory.
    QList<bool> sides{};

    bool operator==(const Demand &) const = default;
};

struct Judgement {
    Demand demand{};
    /// When time alone may change it.
    std::optional<Instant> next{};
};

/// `sides` is that of the last judgement; empty at a start.
Judgement judge(const QList<When> &conditions, const QList<bool> &sides,
                const Surroundings &surroundings, const Catalog &catalog);

/// "14:03", or "Fri 14:03" if that is not within a day.
QString clockTimeOf(const QDateTime &time, const Clock &clock);

} // namespace relaydeck
