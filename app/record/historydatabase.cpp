#include "app/record/historydatabase.h"

#include <QDir>
#include <QSqlDatabase>
#include <QSqlError>
#include <QSqlQuery>
#include <QSqlRecord>

namespace relaydeck {
namespace {

/// Enough for another Relaydeck's batch, and too short to be noticed at the end of a command.
constexpr Millis writeLockTimeout = 20ms;
/// "RDCK". Files of releases up to 0.2 lack it.
constexpr int applicationId = 0x5244434B;

QStringList schema()
{
    return {
        u"CREATE TABLE IF NOT EXISTS events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, board TEXT, kind TEXT, number INTEGER, name TEXT, value TEXT, cause TEXT, detail TEXT)"_s,
        u"CREATE INDEX IF NOT EXISTS events_by_time ON events (time)"_s,
        u"CREATE INDEX IF NOT EXISTS discrete_events ON events (time) WHERE "_s
            + HistoryDatabase::isDiscrete,
        u"CREATE TABLE IF NOT EXISTS relay_use (board TEXT, number INTEGER, name TEXT, operations INTEGER, on_ms INTEGER, is_on INTEGER, since INTEGER, PRIMARY KEY (board, number))"_s,
        u"PRAGMA application_id = %1"_s.arg(applicationId),
        u"PRAGMA user_version = %1"_s.arg(HistoryDatabase::version)};
}

bool isLockError(const QSqlError &error)
{
    constexpr int sqliteBusy = 5;
    return (error.nativeErrorCode().toInt() & 0xFF) == sqliteBusy;
}

} // namespace

HistoryDatabase::HistoryDatabase(HistoryPath path)
    : m_path(std::move(path)), m_connection(u"history-%1"_s.arg(reinterpret_cast<quintptr>(this)))
{
    QSqlDatabase::addDatabase(u"QSQLITE"_s, m_connection).setDatabaseName(m_path.own);
}

HistoryDatabase::~HistoryDatabase()
{
    QSqlDatabase::removeDatabase(m_connection);
}

Outcome HistoryDatabase::open(Millis lockTimeout)
{
    m_wasLocked = false;
    if (!m_ready) {
        if (Outcome inherited = m_path.inherit(); !inherited)
            return inherited;
        QDir().mkpath(QFileInfo(path()).absolutePath());
        if (QSqlDatabase database = QSqlDatabase::database(m_connection, false); !database.open())
            return Error::badInput(
                Text::tr("The history in %1 cannot be opened (%2): check the folder's permissions.")
                    .arg(path(), database.lastError().text()));
    }
    Outcome outcome = execute(u"PRAGMA busy_timeout = %1"_s.arg(lockTimeout.count()));
    if (outcome && !m_ready)
        outcome = initialise();
    m_ready = bool(outcome);
    return outcome;
}

Outcome HistoryDatabase::initialise()
{
    const Result<qint64> found = number(u"PRAGMA user_version"_s);
    if (!found)
        return found.error();
    if (*found > version)
        return Error::badInput(
            Text::tr("The history in %1 was written by a newer Relaydeck: update Relaydeck.")
                .arg(path()));
    // With a write-ahead log, a killed program loses no finished batch, and readers never wait.
    QStringList statements{u"PRAGMA journal_mode = WAL"_s, u"PRAGMA synchronous = NORMAL"_s,
                           u"PRAGMA journal_size_limit = 1000000"_s};
    // With auto_vacuum the file shrinks when rows are deleted. It can only be set on an empty file.
    if (*found == 0)
        statements = QStringList{u"PRAGMA auto_vacuum = FULL"_s} + statements + schema();
    for (const QString &statement : std::as_const(statements)) {
        if (Outcome done = execute(statement); !done)
            return done;
    }
    return Done();
}

Result<bool> HistoryDatabase::mayBeShared()
{
    const Result<qint64> id = number(u"PRAGMA application_id"_s);
    return id ? Result(*id != applicationId) : id.error();
}

Outcome HistoryDatabase::transact(const std::function<Outcome()> &work)
{
    Outcome outcome = open(writeLockTimeout);
    if (outcome)
        outcome = execute(u"BEGIN IMMEDIATE"_s);
    if (outcome)
        outcome = work();
    if (outcome)
        outcome = execute(u"COMMIT"_s);
    if (!outcome) {
        // Closing rolls back, and the next try finds a file that has been mended or moved away.
        QSqlDatabase::database(m_connection, false).close();
        m_ready = false;
    }
    return outcome;
}

Outcome HistoryDatabase::run(const QString &statement, const QList<QVariantList> &valueLists,
                             const std::function<bool(const QVariantList &)> &visitor)
{
    QSqlQuery query(QSqlDatabase::database(m_connection, false));
    query.setForwardOnly(true);
    bool succeeding = query.prepare(statement);
    for (const QVariantList &values : valueLists) {
        for (int place = 0; succeeding && place < values.size(); ++place)
            query.bindValue(place, values[place]);
        succeeding = succeeding && query.exec();
    }
    QVariantList row(query.record().count());
    while (succeeding && visitor && query.next()) {
        for (int column = 0; column < row.size(); ++column)
            row[column] = query.value(column);
        if (!visitor(row))
            break;
    }
    if (!query.lastError().isValid())
        return Done();
    m_wasLocked = isLockError(query.lastError());
    return Error::badInput(
        m_wasLocked
            ? Text::tr("Another program keeps the history in %1 locked: close that program.")
                  .arg(path())
            : Text::tr("The history in %1 cannot be used (%2): free some space, or move the file "
                       "away to start a new one.")
                  .arg(path(), query.lastError().databaseText()));
}

Outcome HistoryDatabase::execute(const QString &statement, const QVariantList &values)
{
    return run(statement, QList<QVariantList>(1, values), {});
}

Outcome HistoryDatabase::executeForEach(const QString &statement,
                                        const QList<QVariantList> &valueLists)
{
    return valueLists.isEmpty() ? Done() : run(statement, valueLists, {});
}

// SQLite sets up the condition of a partial index once for each run of a statement, at more than
// the cost of a row. So rows go in groups.
Outcome HistoryDatabase::insert(const QString &target, const QList<QVariantList> &rows)
{
    constexpr qsizetype groupSize = 16;
    const auto insertGroups = [&](const QList<QVariantList> &part, qsizetype size) {
        QList<QVariantList> groups(part.size() / size);
        for (qsizetype place = 0; place < part.size(); ++place)
            groups[place / size] += part[place];
        const QString row = u"(%1)"_s.arg(QStringList(part.value(0).size(), u"?"_s).join(u','));
        return executeForEach(
            u"INSERT INTO %1 VALUES %2"_s.arg(target, QStringList(size, row).join(u',')), groups);
    };
    const qsizetype grouped = rows.size() - rows.size() % groupSize;
    const Outcome outcome = insertGroups(rows.first(grouped), groupSize);
    return outcome ? insertGroups(rows.sliced(grouped), 1) : outcome;
}

Outcome HistoryDatabase::visitRows(const QString &statement, const QVariantList &values,
                                   const std::function<bool(const QVariantList &)> &visitor)
{
    return run(statement, QList<QVariantList>(1, values), visitor);
}

Result<qint64> HistoryDatabase::number(const QString &statement, const QVariantList &values)
{
    qint64 found = 0;
    const Outcome read = visitRows(statement, values, [&found](const QVariantList &row) {
        found = row.first().toLongLong();
        return false;
    });
    return read ? Result(found) : read.error();
}

Result<bool> HistoryDatabase::hasTable(const QString &name)
{
    const Result<qint64> found = number(u"SELECT 1 FROM sqlite_master WHERE name = ?"_s, {name});
    return found ? Result(*found != 0) : found.error();
}

} // namespace relaydeck
