#pragma once

#include "app/core/result.h"
#include "app/record/chartreader.h"
#include "app/record/eventfilter.h"
#include "app/record/historyboards.h"
#include "app/record/historypruner.h"
#include "app/record/historyspool.h"

namespace relaydeck {

/// How much one relay has been used.
struct RelayUse {
    QString board{};
    int number = 0;
    QString name{};
    qint64 operations = 0;
    Millis timeOn = 0ms;
};

/// Which events to read next.
struct HistoryQuery {
    EventFilter filter{};
    bool isNewestFirst = false;
    /// Skips the events at exactly the page's start time, up to and including this row id.
    qint64 afterRow = 0;
    /// A page may also be shorter, or empty, and still have a next one.
    int pageSize = 500;
};

struct HistoryPage {
    QList<Event> events{};
    /// Nothing after the last page.
    std::optional<HistoryQuery> next{};
    /// Says which events are missing, if any are.
    QString note{};
    RELAYDECK_TYPE("page", events, next, note)
};

/// Writes and reads the events of a history. Every call blocks, and all must come from one thread.
class HistoryStore
{
public:
    explicit HistoryStore(const HistoryPath &path) : m_database(path), m_spool(path.own) {}

    /// Appends all of the events or none. While another program has the database locked they go to
    /// the spool, from which a later call, by any program, imports them in order. `now` says that
    /// this program is the one that watches the boards, and has done so up to that time.
    Outcome append(const QList<Event> &events, const Boot &boot = {},
                   std::optional<qint64> now = {});
    qsizetype spooledBatches() const { return m_spool.batches().size(); }
    /// Whether the latest call has met another program's lock.
    bool wasLocked() const { return m_database.wasLocked(); }
    HistoryBoards &boards() { return m_boards; }
    HistoryPruner &pruner() { return m_pruner; }

    /// Imports the spool before it reads the first page.
    Result<HistoryPage> page(const HistoryQuery &query);
    /// For clients that draw by themselves: the values at its start, every change of a relay, an
    /// input or a link, and measured values thinned to about the given number a channel.
    Result<QList<Event>> span(const QDateTime &from, const QDateTime &to, int points);
    /// Nothing if it has only brought the summaries one step on, and must be asked again. Without
    /// `now`, the data ends where the last program stopped watching.
    std::optional<Result<ChartData>> chart(const ChartQuery &query, const QTimeZone &zone,
                                           std::optional<qint64> now);
    Result<QList<RelayUse>> relayUse();

private:
    Outcome openForReading();
    QString takeInSpool();
    Event eventOf(const QVariantList &row) const;
    Outcome insert(HistoryBatch batch);
    Outcome importBatch(const QString &batch, QStringList &notes);

    HistoryDatabase m_database;
    HistorySpool m_spool;
    HistoryBoards m_boards{m_database};
    HistorySummaries m_summaries{m_database};
    HistoryPruner m_pruner{m_database, m_summaries};
    bool m_isWatching = false;
};

} // namespace relaydeck
