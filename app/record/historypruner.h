#pragma once

#include "app/core/filesize.h"
#include "app/record/historysummaries.h"

#include <QDateTime>

namespace relaydeck {

struct HistoryLimits {
    /// The user's choice, in bytes.
    std::optional<qint64> size{};
    /// The limit if `size` is unset. A history that is larger when first seen gets a higher one.
    qint64 defaultSize = 500 * megabyte;
    /// Events are kept for at least this long before `now`; all of them while `now` is invalid.
    std::chrono::days age{};
    QDateTime now{};
    /// Whether a file that cannot shrink in steps may be rewritten, which takes seconds.
    bool mayRewrite = false;
    HourGrid hours{};
};

struct HistorySize {
    qint64 bytes = 0;
    /// The limit that holds for this history when the user has chosen none.
    qint64 defaultLimit = 0;
    RELAYDECK_TYPE("history-size", bytes, defaultLimit)
};

/// Keeps the history within its limits, in steps so short that nobody has to wait for one. It
/// deletes no event before that is summarised.
class HistoryPruner
{
public:
    struct Progress {
        bool hasMoreToDo = false;
        /// Tells the user that the default limit was set above the history's size.
        QString notice{};
    };

    HistoryPruner(HistoryDatabase &database, HistorySummaries &summaries)
        : m_database(database), m_summaries(summaries)
    {
    }

    /// The time up to which events of gauges, or of relays and inputs, may be gone; else zero.
    static Result<qint64> thinnedUntil(HistoryDatabase &database, bool isMeasured);

    Result<Progress> step(const HistoryLimits &limits);
    /// Changes nothing in the database.
    Result<HistorySize> size(const HistoryLimits &limits);

private:
    Outcome prune(const HistoryLimits &limits, Progress &progress);
    Result<HistorySize> measure(const HistoryLimits &limits);
    bool hasAged(const HistoryLimits &limits) const;
    Result<qint64> oldestToKeep(const HistoryLimits &limits);
    /// Each returns whether there was anything left to delete.
    Result<bool> deleteOld(const HistoryLimits &limits);
    Result<bool> thinOrDelete();
    Result<bool> measureSummaries();
    Outcome rewrite();

    HistoryDatabase &m_database;
    HistorySummaries &m_summaries;
    /// The limits for which nothing old is left.
    std::pair<QDateTime, std::chrono::days> m_forgotten;
    /// Set from reaching the size limit until a tenth of the limit is free again.
    bool m_shrinking = false;
    bool m_hasMeasuredSummaries = false;
    bool m_wantsRewrite = false;
    bool m_hasTriedRewrite = false;
};

} // namespace relaydeck
