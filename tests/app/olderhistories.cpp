#include "app/record/historystore.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

#include <QSqlDatabase>
#include <QSqlQuery>
#include <QTemporaryDir>

namespace relaydeck::test {

/// A history of an earlier release, which workspaces may have shared, and which knows no ids.
class OlderHistories : public QObject
{
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> m_folder;

    QString shared() const { return m_folder->filePath(u"site.history.sqlite"_s); }
    HistoryPath of(const QString &workspace) const
    {
        return HistoryPath::beside(m_folder->filePath(workspace));
    }

    /// Its one event is that Pump on Bench went on, for the seventh operation.
    void makeAsReleased() const
    {
        {
            QSqlDatabase database = QSqlDatabase::addDatabase(u"QSQLITE"_s, u"released"_s);
            database.setDatabaseName(shared());
            QVERIFY(database.open());
            for (const QString &statement :
                 sample(u"history-1.sql"_s).split(u'\n', Qt::SkipEmptyParts))
                QVERIFY(QSqlQuery(database).exec(statement));
        }
        QSqlDatabase::removeDatabase(u"released"_s);
    }
    void leavePending(const QString &batch) const
    {
        QDir().mkpath(shared() + u"-pending"_s);
        put(shared() + u"-pending/000000000001-a.json"_s, batch.toUtf8());
    }

    static Event off(const QString &name, const QString &board = u"Bench"_s,
                     const QString &id = u"bench"_s)
    {
        return {.time = utcFromMillis(1772366405000),
                .board = board,
                .kind = EventKind::Relay,
                .number = 1,
                .name = name,
                .value = u"off"_s,
                .boardId = id};
    }
    /// "Bench/Pump Bench/Fan", or what is wrong.
    static QString eventsIn(HistoryStore &store, const QString &board = {})
    {
        const Result<HistoryPage> page = store.page({.filter = {.board = board}});
        if (!page)
            return page.error().message;
        QStringList all;
        for (const Event &event : page->events)
            all.append(event.board + u'/' + event.name);
        return all.join(u' ') + page->note;
    }
    QString eventsOf(const QString &workspace) const
    {
        HistoryStore store(of(workspace));
        return eventsIn(store);
    }

private slots:
    void init() { m_folder = std::make_unique<QTemporaryDir>(scratchPattern()); }

    void eachWorkspaceGoesOnWithACopyOfItsOwn()
    {
        makeAsReleased();
        VERIFY_OK(HistoryStore(of(u"site.north"_s)).append({off(u"North"_s)}));
        VERIFY_OK(HistoryStore(of(u"site.south"_s)).append({off(u"South"_s)}));
        QCOMPARE(eventsOf(u"site.north"_s), u"Bench/Pump Bench/North");
        QCOMPARE(eventsOf(u"site.json"_s), u"Bench/Pump");
        QCOMPARE(eventsOf(u"site.north.json"_s), u"Bench/Pump Bench/North");
        QVERIFY(QFile::remove(shared()));
        QCOMPARE(eventsOf(u"site.south"_s), u"Bench/Pump Bench/South");
        QCOMPARE(HistoryStore(of(u"site.south"_s)).relayUse()->first().operations, 8);
    }

    void eachGetsThePendingEventsOnce()
    {
        makeAsReleased();
        leavePending(sample(u"history-pending-1.json"_s).replace(u"Pump"_s, u"Late"_s));
        for (const QString &workspace : {u"site.north"_s, u"site.north"_s, u"site.south"_s})
            QCOMPARE(eventsOf(workspace), u"Bench/Pump Bench/Late");
        QCOMPARE(HistoryStore(of(u"site.north"_s)).spooledBatches(), 0);
    }

    void aHistoryOfThisReleaseIsNobodyElses()
    {
        VERIFY_OK(HistoryStore(of(u"site.json"_s)).append({off(u"Pump"_s)}));
        QCOMPARE(eventsOf(u"site.north"_s), u"");
    }

    void aHistoryOfItsOwnNeedsNoOther()
    {
        VERIFY_OK(HistoryStore(of(u"site.north"_s)).append({off(u"North"_s)}));
        put(shared(), QByteArray(4096, 'x'));
        QCOMPARE(eventsOf(u"site.north"_s), u"Bench/North");
    }

    void whatCannotBeCopiedNowIsCopiedLater()
    {
        put(shared(), QByteArray(4096, 'x'));
        VERIFY_CONTAINS(eventsOf(u"site.north"_s), u"site.history.sqlite cannot be used");
        QVERIFY(QFile::remove(shared()));
        makeAsReleased();
        put(u"%1.%2.part"_s.arg(of(u"site.north"_s).own).arg(QCoreApplication::applicationPid()),
            "cut short");
        QCOMPARE(eventsOf(u"site.north"_s), u"Bench/Pump");
        QCOMPARE(QDir(m_folder->path()).entryList({u"*.part"_s}), QStringList());
    }

    void itsEventsStayWithTheirBoardWhenAnotherTakesItsName()
    {
        makeAsReleased();
        const QList<HistoryBoards::Naming> renamed{{u"bench"_s, u"Shed"_s}, {u"new"_s, u"Bench"_s}};
        {
            HistoryStore store(of(u"site.json"_s));
            store.boards().setNames({{u"bench"_s, u"Bench"_s}});
            store.boards().setNames(renamed);
            QCOMPARE(eventsIn(store, u"Shed"_s), u"Shed/Pump");
            VERIFY_OK(
                store.append({off(u"Fan"_s, u"Bench"_s, u"new"_s), off(u"Pump"_s, u"Shed"_s)}));
        }
        HistoryStore store(of(u"site.json"_s));
        QCOMPARE(eventsIn(store, u"Shed"_s), u"Shed/Pump Shed/Pump");
        QCOMPARE(eventsIn(store, u"Bench"_s), u"Bench/Fan");
        const RelayUse use = store.relayUse()->first();
        QCOMPARE(use.board, u"Shed");
        QCOMPARE(use.operations, 8);
    }

    void aPendingBatchOfAnotherShapeIsSetAside_data()
    {
        QTest::addColumn<QString>("from");
        QTest::addColumn<QString>("to");
        QTest::newRow("a newer version") << R"("version":1)" << R"("version":2)";
        QTest::newRow("a column less") << R"(,"bench")" << "";
        QTest::newRow("no time") << "1772366400000" << "null";
    }
    void aPendingBatchOfAnotherShapeIsSetAside()
    {
        QFETCH(QString, from);
        QFETCH(QString, to);
        makeAsReleased();
        leavePending(sample(u"history-pending-1.json"_s).replace(from, to));
        VERIFY_CONTAINS(eventsOf(u"site.json"_s), u"a.json.damaged cannot be read");
        QCOMPARE(eventsOf(u"site.json"_s), u"Bench/Pump");
    }
};

const bool olderHistories = registered<OlderHistories>();

} // namespace relaydeck::test

#include "olderhistories.moc"
