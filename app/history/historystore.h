#pragma once

#include "app/core/result.h"
#include "app/device/event.h"

namespace relaydeck {

/// How much one relay has been used.
struct RelayUse {
    QString board{};
    int number = 0;
    QString name{};
    qint64 operations = 0;
    Millis timeOn = 0ms;
};

/// The history's SQLite database. Every call blocks, and all must come from one thread.
/// docs/files.md has the schema.
class HistoryStore
{
public:
    static constexpr int version = 1;

    explicit HistoryStore(QString path);
    ~HistoryStore();
    Q_DISABLE_COPY_MOVE(HistoryStore)

    /// All of them, or none.
    Outcome append(const QList<Event> &events);
    Outcome forgetBefore(const QDateTime &time);

    /// Oldest first, until the visitor returns false. An empty name means every board.
    Outcome visitSince(const QDateTime &time, const QString &board,
                       const std::function<bool(const Event &)> &visitor);
    /// What a chart of this span needs: the values at its start, every change of a relay, an input
    /// or a link, and measured values thinned to about the given number a channel.
    Result<QList<Event>> span(const QDateTime &from, const QDateTime &to, int points);
    Result<QList<RelayUse>> relayUse();

private:
    class Query;
    /// Makes the file if there is none. One that is damaged, or newer, is left as it is.
    Outcome open();
    Outcome countUse(const QList<Event> &events);

    QString m_path;
    QString m_connection;
    bool m_ready = false;
};

/// Beside the workspace: `bench.json` has `bench.history.sqlite`.
QString historyPathFor(const QString &workspacePath);

} // namespace relaydeck
