#include "app/history/historystore.h"

#include "app/core/clock.h"

#include <QDir>
#include <QSqlDatabase>
#include <QSqlError>
#include <QSqlQuery>

namespace relaydeck {
namespace {

// The first kinds are few and must never be thinned; measured values can be millions.
constexpr auto isDiscrete = "kind IN ('relay', 'input', 'link')"_L1;
constexpr auto columns = "board, kind, number, name, value, cause, detail"_L1;
constexpr int mostRowsInASpan = 100'000;

QStringList schema()
{
    return {
        u"CREATE TABLE IF NOT EXISTS events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, board TEXT, kind TEXT, number INTEGER, name TEXT, value TEXT, cause TEXT, detail TEXT)"_s,
        u"CREATE INDEX IF NOT EXISTS events_by_time ON events (time)"_s,
        u"CREATE INDEX IF NOT EXISTS discrete_events ON events (time) WHERE "_s + isDiscrete,
        u"CREATE TABLE IF NOT EXISTS relay_use (board TEXT, number INTEGER, name TEXT, operations INTEGER, on_ms INTEGER, is_on INTEGER, since INTEGER, PRIMARY KEY (board, number))"_s,
        u"PRAGMA user_version = %1"_s.arg(HistoryStore::version)};
}

} // namespace

/// A prepared statement whose errors are sentences.
class HistoryStore::Query
{
public:
    Query(const HistoryStore &store, const QString &statement)
        : m_path(store.m_path), m_query(QSqlDatabase::database(store.m_connection, false))
    {
        m_query.setForwardOnly(true);
        m_prepared = m_query.prepare(statement);
    }

    Outcome run(const QVariantList &values = {})
    {
        for (int place = 0; m_prepared && place < values.size(); ++place)
            m_query.bindValue(place, values[place]);
        return m_prepared && m_query.exec() ? Done() : verdict();
    }
    Outcome verdict() const
    {
        if (!m_query.lastError().isValid())
            return Done();
        return Error::badInput(Text::tr("The history in %1 cannot be used (%2): free some space, "
                                        "or move the file away to start a new one.")
                                   .arg(m_path, m_query.lastError().databaseText()));
    }
    bool next() { return m_query.next(); }
    QVariant operator[](int column) const { return m_query.value(column); }

    /// From the time, then `columns`.
    Event event() const
    {
        const auto text = [this](int column) { return m_query.value(column).toString(); };
        return {utcFromMillis(m_query.value(0).toLongLong()),
                text(1),
                eventKindOf(text(2)),
                m_query.value(3).toInt(),
                text(4),
                text(5),
                causeOf(text(6)),
                text(7)};
    }

private:
    QString m_path;
    QSqlQuery m_query;
    bool m_prepared;
};

HistoryStore::HistoryStore(QString path)
    : m_path(std::move(path)), m_connection(u"history-%1"_s.arg(reinterpret_cast<quintptr>(this)))
{
    QSqlDatabase database = QSqlDatabase::addDatabase(u"QSQLITE"_s, m_connection);
    database.setDatabaseName(m_path);
    database.setConnectOptions(u"QSQLITE_BUSY_TIMEOUT=3000"_s);
}

HistoryStore::~HistoryStore()
{
    QSqlDatabase::removeDatabase(m_connection);
}

Outcome HistoryStore::open()
{
    if (m_ready)
        return Done();
    QDir().mkpath(QFileInfo(m_path).absolutePath());
    if (QSqlDatabase database = QSqlDatabase::database(m_connection, false); !database.open())
        return Error::badInput(
            Text::tr("The history in %1 cannot be opened (%2): check the folder's permissions.")
                .arg(m_path, database.lastError().text()));
    int found = 0;
    {
        Query stored(*this, u"PRAGMA user_version"_s);
        if (Outcome asked = stored.run(); !asked)
            return asked;
        found = stored.next() ? stored[0].toInt() : 0;
    }
    if (found > version)
        return Error::badInput(
            Text::tr("The history in %1 was written by a newer Relaydeck: update Relaydeck.")
                .arg(m_path));
    // With a write-ahead log, a killed program loses no finished batch, and readers never wait.
    for (const QString &statement :
         QStringList{u"PRAGMA journal_mode = WAL"_s, u"PRAGMA synchronous = NORMAL"_s}
             + (found == 0 ? schema() : QStringList())) {
        if (Outcome done = Query(*this, statement).run(); !done)
            return done;
    }
    m_ready = true;
    return Done();
}

Outcome HistoryStore::append(const QList<Event> &events)
{
    Outcome outcome = open();
    if (outcome)
        outcome = Query(*this, u"BEGIN IMMEDIATE"_s).run();
    if (outcome) {
        Query insert(
            *this, u"INSERT INTO events (time, %1) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"_s.arg(columns));
        for (qsizetype at = 0; outcome && at < events.size(); ++at) {
            const Event &event = events[at];
            outcome = insert.run({event.time.toMSecsSinceEpoch(), event.board, keyOf(event.kind),
                                  event.number, event.name, event.value, keyOf(event.cause),
                                  event.detail});
        }
    }
    if (outcome)
        outcome = countUse(events);
    if (outcome)
        outcome = Query(*this, u"COMMIT"_s).run();
    if (!outcome) {
        // Closing rolls back, and the next try finds a file that has been mended or moved away.
        QSqlDatabase::database(m_connection, false).close();
        m_ready = false;
    }
    return outcome;
}

// Kept apart from the events, so that the counts outlive the retention limit.
Outcome HistoryStore::countUse(const QList<Event> &events)
{
    Query count(*this, u"INSERT INTO relay_use VALUES (?, ?, ?, 0, 0, ?, ?) ON CONFLICT DO UPDATE "
                       u"SET name = excluded.name, "
                       "operations = operations + (is_on != excluded.is_on), on_ms = on_ms + is_on "
                       "* max(0, excluded.since - since), "
                       "is_on = excluded.is_on, since = excluded.since"_s);
    for (const Event &event : events) {
        if (event.kind != EventKind::Relay)
            continue;
        if (Outcome counted = count.run({event.board, event.number, event.name,
                                         event.value == u"on", event.time.toMSecsSinceEpoch()});
            !counted)
            return counted;
    }
    return Done();
}

Outcome HistoryStore::forgetBefore(const QDateTime &time)
{
    const Outcome opened = open();
    return opened ? Query(*this, u"DELETE FROM events WHERE time < ?"_s)
                        .run({time.toMSecsSinceEpoch()})
                  : opened;
}

Outcome HistoryStore::visitSince(const QDateTime &time, const QString &board,
                                 const std::function<bool(const Event &)> &visitor)
{
    if (Outcome opened = open(); !opened)
        return opened;
    Query query(
        *this,
        u"SELECT time, %1 FROM events WHERE time >= ? AND (? OR board = ?) ORDER BY time, id"_s.arg(
            columns));
    if (Outcome asked = query.run({time.toMSecsSinceEpoch(), board.isEmpty(), board}); !asked)
        return asked;
    while (query.next() && visitor(query.event())) {
    }
    return query.verdict();
}

Result<QList<Event>> HistoryStore::span(const QDateTime &from, const QDateTime &to, int points)
{
    if (const Outcome opened = open(); !opened)
        return opened.error();
    const qint64 start = from.toMSecsSinceEpoch();
    const qint64 end = to.toMSecsSinceEpoch();
    const QString latest =
        u"SELECT max(time), %1, id FROM (SELECT * FROM events WHERE %2 AND time < %3 ORDER BY time DESC LIMIT 5000) GROUP BY board, kind, number"_s;
    const QString measured = u"number > 0 AND NOT "_s + isDiscrete;
    const QStringList statements{
        latest.arg(columns, isDiscrete).arg(start),
        latest.arg(columns, measured).arg(start),
        u"SELECT time, %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 ORDER BY time DESC LIMIT %5"_s
            .arg(columns, isDiscrete)
            .arg(start)
            .arg(end)
            .arg(mostRowsInASpan),
        u"SELECT max(time), %1, id FROM events WHERE %2 AND time BETWEEN %3 AND %4 GROUP BY board, kind, number, time / %5 LIMIT %6"_s
            .arg(columns, measured)
            .arg(start)
            .arg(end)
            .arg(std::max<qint64>(1, (end - start) / points))
            .arg(mostRowsInASpan),
    };
    QMap<std::pair<qint64, qint64>, Event> ordered;
    for (const QString &statement : statements) {
        Query query(*this, statement);
        if (const Outcome asked = query.run(); !asked)
            return asked.error();
        while (query.next())
            ordered.insert({query[0].toLongLong(), query[8].toLongLong()}, query.event());
    }
    return ordered.values();
}

Result<QList<RelayUse>> HistoryStore::relayUse()
{
    if (const Outcome opened = open(); !opened)
        return opened.error();
    // A relay that is still on counts up to the latest event of all.
    Query query(
        *this,
        u"SELECT board, number, name, operations, on_ms + is_on * max(0, ifnull((SELECT max(time) FROM events), 0) - since) FROM relay_use ORDER BY board, number"_s);
    if (const Outcome asked = query.run(); !asked)
        return asked.error();
    QList<RelayUse> use;
    while (query.next())
        use.append({query[0].toString(), query[1].toInt(), query[2].toString(),
                    query[3].toLongLong(), Millis(query[4].toLongLong())});
    return use;
}

QString historyPathFor(const QString &workspacePath)
{
    const QFileInfo info(workspacePath);
    return info.dir().filePath(info.completeBaseName() + u".history.sqlite"_s);
}

} // namespace relaydeck
