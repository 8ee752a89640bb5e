#pragma once

#include "app/core/result.h"
#include "app/device/event.h"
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

/// Writes and reads the events of a history. Every call blocks, and all must come from one thread.
class HistoryStore
{
public:
    explicit HistoryStore(const QString &path) : m_database(path), m_spool(path) {}

    /// All of them, or none. While another program has the database locked they go to the spool,
    /// from which a later call, of any program, takes them in order.
    Outcome append(const QList<Event> &events);
    qsizetype spooledBatches() const { return m_spool.batches().size(); }
    /// Whether the latest call has met another program's lock.
    bool wasLocked() const { return m_database.wasLocked(); }
    HistoryPruner &pruner() { return m_pruner; }

    /// Oldest first, until the visitor returns false. An empty name means every board.
    Outcome visitSince(const QDateTime &time, const QString &board,
                       const std::function<bool(const Event &)> &visitor);
    /// What a chart of this span needs: the values at its start, every change of a relay, an input
    /// or a link, and measured values thinned to about the given number a channel.
    Result<QList<Event>> span(const QDateTime &from, const QDateTime &to, int points);
    Result<QList<RelayUse>> relayUse();

private:
    Outcome insert(const QList<QVariantList> &rows);
    Outcome importBatch(const QString &batch, QStringList &notes);

    HistoryDatabase m_database;
    HistorySpool m_spool;
    HistoryPruner m_pruner{m_database};
};

/// Beside the workspace: `bench.json` has `bench.history.sqlite`.
QString historyPathFor(const QString &workspacePath);

} // namespace relaydeck
