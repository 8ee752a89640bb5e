#include "app/backend/localbackend.h"
#include "tests/support/files.h"
#include "tests/ui/windowrig.h"
#include "ui/monitor/eventspane.h"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QDateTimeEdit>
#include <QLineEdit>
#include <QScrollBar>
#include <QTableView>

namespace relaydeck::test {
namespace {

class Events : public QObject
{
    Q_OBJECT

    static QTableView &viewOf(WindowRig &rig) { return rig.find<QTableView>(u"Events"_s); }

    /// "Relay 1 on you"
    static QStringList rowsOf(WindowRig &rig)
    {
        const QAbstractItemModel &model = *viewOf(rig).model();
        QStringList rows;
        for (int row = 0; row < model.rowCount(); ++row)
            rows.append(u"%1 %2 %3"_s
                            .arg(model.index(row, EventModel::Subject).data().toString(),
                                 model.index(row, EventModel::Value).data().toString(),
                                 model.index(row, EventModel::Explanation).data().toString())
                            .trimmed());
        return rows;
    }

    static QStringList settledRows(WindowRig &rig)
    {
        rig.settle();
        const bool hasRead = rig.soon(
            [&rig] { return !static_cast<EventModel *>(viewOf(rig).model())->isReading(); });
        rig.settle();
        return hasRead ? rowsOf(rig) : QStringList{u"still reading"_s};
    }

    /// Relay 2 goes on and off by a rule, a thousand times in one millisecond of yesterday.
    static void recordYesterday(WindowRig &rig)
    {
        VERIFY_OK(rig.rename(1, u"Old"_s));
        const QDateTime noon =
            rig.clock.wallTime().toLocalTime().date().addDays(-1).startOfDay().addSecs(qint64(12)
                                                                                       * 3600);
        for (int count = 0; count < 1000; ++count)
            rig.station.recorder().history().record({noon, u"Bench"_s, EventKind::Relay, 2,
                                                     u"Old"_s, count % 2 == 0 ? u"on"_s : u"off"_s,
                                                     Cause::Rule, u"#%1"_s.arg(count)});
    }

private slots:
    void aSwitchThroughMqttIsListed()
    {
        WindowRig rig;
        rig.settle();
        LocalBackend bridge(rig.station, {Client::Role::Bridge});
        VERIFY_OK(rig.finish(bridge.execute(command::Switch{{{u"bench"_s, RelayMask(1)}}, true})));
        QCOMPARE(settledRows(rig).first(), u"Relay 1 on MQTT");
    }

    void aConnectIsOneRow()
    {
        WindowRig rig;
        QCOMPARE(settledRows(rig), {u"Link online"_s});
        rig.choose(u"Cause of events"_s, u"as found"_s);
        QVERIFY(settledRows(rig).contains(u"Relay 8 off as found"));
    }

    void scrollingReadsTheWholeHistoryWithNoRowLostOrDoubled()
    {
        WindowRig rig;
        recordYesterday(rig);
        rig.choose(u"Events of channel"_s, u"Outputs"_s);
        VERIFY_OK(rig.run(u"on 1"_s)); // It is both live and in the first page.
        QVERIFY(settledRows(rig).size() < 1000);
        QScrollBar &bar = *viewOf(rig).verticalScrollBar();
        QVERIFY(rig.soon([&] {
            bar.setValue(bar.maximum());
            return rowsOf(rig).last().endsWith(u"#0");
        }));
        QStringList expected{u"Relay 1 on you"_s};
        for (int count = 999; count >= 0; --count)
            expected.append(u"2 Old %1 #%2"_s.arg(count % 2 == 0 ? u"on" : u"off").arg(count));
        QCOMPARE(rowsOf(rig), expected);
        QCOMPARE(viewOf(rig).rowViewportPosition(viewOf(rig).rowAt(0)), 0);

        const QString beingRead = expected.at(viewOf(rig).rowAt(0));
        VERIFY_OK(rig.run(u"off 1"_s));
        QCOMPARE(settledRows(rig).at(viewOf(rig).rowAt(0)), beingRead);
    }

    void filtersReachOverTheWholeHistory()
    {
        WindowRig rig;
        recordYesterday(rig);
        VERIFY_OK(rig.run(u"on 2,3"_s));
        rig.typeInto(u"Filter"_s, u"#0"_s);
        QCOMPARE(settledRows(rig), {u"2 Old on #0"_s});
        rig.choose(u"Time of events"_s, u"Today"_s);
        QCOMPARE(settledRows(rig), QStringList());
        rig.click(u"Clear the filters"_s);
        rig.choose(u"Events of channel"_s, u"2 Old"_s);
        VERIFY_OK(rig.rename(1, u"New"_s));
        rig.choose(u"Cause of events"_s, u"you"_s);
        QCOMPARE(settledRows(rig), {u"2 New (was Old) on you"_s});
        rig.choose(u"Cause of events"_s, u"Any"_s);
        rig.choose(u"Time of events"_s, u"Yesterday"_s);
        QCOMPARE(settledRows(rig).first(), u"2 New (was Old) off #999");

        rig.choose(u"Time of events"_s, u"Between"_s);
        rig.find<QDateTimeEdit>(u"From"_s).setDateTime(rig.clock.wallTime().addDays(2));
        rig.click(u"Show"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"The end must come after the start");
        rig.find<QDateTimeEdit>(u"Until"_s).setDateTime(rig.clock.wallTime().addDays(3));
        rig.click(u"Show"_s);
        QCOMPARE(settledRows(rig), QStringList());
    }

    void theTextFilterFindsWhatTheRowsShow()
    {
        WindowRig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_OK(rig.run(u"config timer.1.delay 9s"_s));
        VERIFY_OK(rig.rename(0, u"Pump"_s));
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.click(u"1 Pump"_s);
        rig.typeInto(u"Filter"_s, u"pump"_s);
        const QStringList rows = settledRows(rig);
        QCOMPARE(rows.mid(1),
                 QStringList({u"Timer delay of Pump 9 s you"_s, u"1 Pump (was Relay 1) on you"_s}));
        VERIFY_CONTAINS(rows.first(), u"Switching Pump off failed");
        rig.control(u"replug"_s);
        QVERIFY(rig.soon([&rig] {
            return rig.visibleText().contains(u"Switching Pump off: the board did not confirm");
        }));
    }

    void aPausedListStandsStillAndLosesNothing()
    {
        WindowRig rig;
        const QAbstractItemModelTester tester(viewOf(rig).model());
        VERIFY_OK(rig.rename(2, u"<b>Tür"_s));
        rig.typeInto(u"Filter"_s, u"TÜR"_s);
        VERIFY_OK(rig.run(u"on 1-3"_s));
        QCOMPARE(settledRows(rig), {u"3 <b>Tür on you"_s});
        rig.click(u"Pause"_s);
        VERIFY_OK(rig.run(u"off 3"_s));
        rig.typeInto(u"Filter"_s, u"tür"_s);
        QCOMPARE(settledRows(rig), {u"3 <b>Tür on you"_s});
        rig.click(u"Pause"_s);
        QCOMPARE(settledRows(rig), QStringList({u"3 <b>Tür off you"_s, u"3 <b>Tür on you"_s}));
    }

    void anExportHasAllThatPassesTheFiltersOrNothing()
    {
        WindowRig rig;
        for (int batch = 0; batch < 3; ++batch)
            recordYesterday(rig);
        VERIFY_OK(rig.rename(2, u"=1+1 \"<b>Tür\""_s));
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.choose(u"Events of channel"_s, u"Outputs"_s);
        const QString path = rig.folder.filePath(u"events.csv"_s);
        auto *pane = rig.window.findChild<EventsPane *>();
        pane->exportTo(path);
        rig.click(u"Cancel"_s);
        settledRows(rig);
        QVERIFY(!QFile::exists(path));

        pane->exportTo(path);
        QVERIFY(rig.soon([&] {
            return rig.visibleText().contains(QRegularExpression(u"3.?001 events exported"_s));
        }));
        QCOMPARE(contentsOf(path).count('\n'), 3002);
        QVERIFY(contentsOf(path).endsWith(",Bench,relay,3,\"'=1+1 \"\"<b>Tür\"\"\",on,user,\r\n"));
    }

    void aFloodKeepsTheListBoundedAndTheRestWithinReach()
    {
        WindowRig rig;
        settledRows(rig);
        for (int burst = 0; burst < 25; ++burst) {
            for (int count = 0; count < 1000; ++count)
                emit rig.backend->happened(
                    {.time = rig.clock.wallTime(), .kind = EventKind::Setting});
            rig.settle();
        }
        QAbstractItemModel &model = *viewOf(rig).model();
        QCOMPARE(model.rowCount(), 20'000);
        model.fetchMore({});
        QCOMPARE(settledRows(rig).last(), u"Link online");
    }

    void liveEventsNeedNoHistory()
    {
        WindowRig rig;
        put(rig.folder.filePath(u"bench.history.sqlite"_s), QByteArray(4096, 'x'));
        rig.storeAs(rig.folder.filePath(u"bench.json"_s));
        VERIFY_OK(rig.run(u"on 4"_s));
        rig.choose(u"Events of channel"_s, u"Outputs"_s);
        QCOMPARE(settledRows(rig), QStringList());
        VERIFY_OK(rig.run(u"on 5"_s));
        QCOMPARE(settledRows(rig), {u"Relay 5 on you"_s});
        VERIFY_CONTAINS(rig.visibleText(), u"cannot be used");
    }

    void aRowLeadsToTheTimelineAndToItsFrames()
    {
        WindowRig rig;
        rig.openTab(u"Monitor"_s, 1); // A client gets frames only while it shows them.
        rig.control(u"press 7"_s);
        rig.settle();
        rig.openTab(u"Monitor"_s, 0);
        QTableView &view = viewOf(rig);
        const auto follow = [&](const QString &row, int link) {
            view.selectRow(static_cast<int>(settledRows(rig).indexOf(row)));
            view.actions().at(link)->trigger();
            rig.settle();
        };
        follow(u"Relay 7 on button"_s, 1);
        QVERIFY(rig.soon([&] { return rig.visibleText().contains(u"Relay 7 on"); }));
        QVERIFY(rig.findWidget(u"Timeline"_s));
        rig.openTab(u"Monitor"_s, 0);
        follow(u"Relay 7 on button"_s, 2);
        const QModelIndex frame = rig.find<QTableView>(u"Frames"_s).currentIndex();
        VERIFY_CONTAINS(frame.siblingAtColumn(3).data().toString(), u"04 51 00 40");
    }

    void theTimelineStandsBesideTheEventsOnlyWhereThereIsRoom()
    {
        WindowRig rig;
        rig.window.resize(1400, 800);
        rig.settle();
        rig.click(u"Timeline beside the events"_s);
        QVERIFY(rig.findWidget(u"Timeline"_s) && rig.findWidget(u"Events"_s));
        rig.window.resize(900, 600);
        rig.settle();
        QVERIFY(!rig.findWidget(u"Timeline"_s));
    }

    void theFoldedMonitorShowsTheLastEvent()
    {
        WindowRig rig;
        rig.click(u"Fold the monitor"_s);
        VERIFY_OK(rig.run(u"on 6"_s));
        rig.settle();
        QVERIFY(!rig.findWidget(u"Events"_s));
        VERIFY_CONTAINS(rig.visibleText(), u"Bench  ·  Relay 6 on  ·  you");
        rig.click(u"More for relay 6"_s);
        rig.pick(u"Show its events"_s);
        QCOMPARE(settledRows(rig), QStringList({u"Relay 6 on you"_s, u"Relay 6 off as found"_s}));
    }
};

const bool events = registered<Events>();

} // namespace
} // namespace relaydeck::test

#include "events.moc"
