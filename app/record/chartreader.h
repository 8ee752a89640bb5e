#pragma once

#include "app/record/historyboards.h"
#include "app/record/historysummaries.h"
#include "app/workspace/chart.h"

namespace relaydeck {

struct ChartQuery {
    /// Of one series; a finer grain is made coarser.
    static constexpr qint64 mostGrains = 20'000;

    /// Empty for every relay that the history knows.
    QList<ChannelKey> channels{};
    /// Milliseconds since 1970.
    qint64 from = 0;
    qint64 to = 0;
    /// What is shorter may be summed up. From 12 hours on, the pieces are whole days: local ones
    /// for relays and inputs.
    Millis grain = 0ms;

    bool operator==(const ChartQuery &) const = default;
    RELAYDECK_FIELDS(channels, from, to, grain)
};

struct ChartData {
    /// In the order of the query. Where old events are gone, a series has whole hours, and may
    /// reach beyond the query for that.
    QList<Series> series{};
    /// From when and until when the history knows anything at all.
    qint64 first = 0;
    qint64 until = 0;
    /// Why `until` is not the present, although later events may exist.
    QString trouble{};
    RELAYDECK_TYPE("chart", series, first, until, trouble)
};

/// Reads series from the events where those are few and whole, and else from the summaries, which
/// must be up to date. The figures are the same either way.
class ChartReader
{
public:
    ChartReader(HistoryDatabase &database, HistorySummaries &summaries, const HistoryBoards &boards,
                const QTimeZone &zone);

    Result<ChartData> read(ChartQuery query, qint64 until);

private:
    struct Wanted {
        HistorySummaries::Channel stored{};
        /// Its place in `m_series`.
        qsizetype place = 0;
    };
    /// Channels that are all measured, or all not.
    using Group = std::map<Slicer::Key, Wanted>;

    Outcome readGroup(const Group &group, qint64 from, qint64 to);
    Result<bool> areEventsFew(bool isMeasured, qint64 from, qint64 to);
    Outcome readEvents(const Group &group, qint64 from, qint64 to);
    Outcome readHours(const Group &group, qint64 from, qint64 to);
    QList<qint64> edgesOf(qint64 from, qint64 to, const QTimeZone &zone) const;

    HistoryDatabase &m_database;
    HistorySummaries &m_summaries;
    const HistoryBoards &m_boards;
    QTimeZone m_zone;
    HourGrid m_grid{m_zone};
    Millis m_grain = 0ms;
    qint64 m_until = 0;
    QList<Series> m_series;
};

} // namespace relaydeck
