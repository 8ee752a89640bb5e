#pragma once

#include "app/record/historypath.h"

#include <QVariant>

#include <functional>

namespace relaydeck {

/// The connection to the history's SQLite file, with errors as sentences. Every call blocks, and
/// all must come from one thread. docs/files.md has the schema.
class HistoryDatabase
{
public:
    static constexpr int version = 1;
    /// The SQL condition of the index `discrete_events`.
    static constexpr auto isDiscrete = "kind IN ('relay', 'input', 'link')"_L1;
    /// A longer time without an event may be a jump of the clock, so it makes nothing older.
    static constexpr Millis longestPause = 25h;

    explicit HistoryDatabase(HistoryPath path);
    ~HistoryDatabase();
    Q_DISABLE_COPY_MOVE(HistoryDatabase)

    const QString &path() const { return m_path.own; }

    /// Makes the file if there is none. One that is damaged, or newer, is left as it is.
    Outcome open(Millis lockTimeout);
    /// Whether the open file was made by a release up to 0.2, in which workspaces could share one.
    Result<bool> mayBeShared();
    /// Opens the file and runs `work` in one transaction. Waits only briefly for a lock.
    Outcome transact(const std::function<Outcome()> &work);
    /// Whether the latest error was another program's lock.
    bool wasLocked() const { return m_wasLocked; }

    Outcome execute(const QString &statement, const QVariantList &values = {});
    /// Prepares the statement once, and runs it for each list of values.
    Outcome executeForEach(const QString &statement, const QList<QVariantList> &valueLists);
    /// `target` is a table with its list of columns.
    Outcome insert(const QString &target, const QList<QVariantList> &rows);
    /// Calls the visitor for each row, until it returns false.
    Outcome visitRows(const QString &statement, const QVariantList &values,
                      const std::function<bool(const QVariantList &row)> &visitor);
    /// The first column of the first row; zero if there is none.
    Result<qint64> number(const QString &statement, const QVariantList &values = {});
    Result<bool> hasTable(const QString &name);

private:
    Outcome initialise();
    Outcome run(const QString &statement, const QList<QVariantList> &valueLists,
                const std::function<bool(const QVariantList &)> &visitor);

    HistoryPath m_path;
    QString m_connection;
    bool m_ready = false;
    bool m_wasLocked = false;
};

} // namespace relaydeck
