#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/charts/chartview.h"
#include "ui/window/usersettings.h"

#include <QFileDialog>
#include <QLineEdit>
#include <QTableWidget>
#include <QTimer>
#include <QTreeWidget>

namespace relaydeck::test {

class ChartViews : public QObject
{
    Q_OBJECT

    /// A thermostat that ran its heater from 40 to 30 minutes before `start`.
    struct Room : WindowRig {
        Room()
            : WindowRig(u"modbus"_s,
                        {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                         {u"relays"_s, u"2"_s}})
        {
            clock.setTimeZone("UTC");
            std::ignore = rename(0, u"Heater"_s);
            std::ignore =
                edit(edit::RenameChannel{u"bench"_s, {ChannelKind::AnalogInput, 0}, u"Air"_s});
            control(u"analog 1 20"_s);
            clock.advance(2s);
            std::ignore = edit(edit::PutController{
                {}, {u"Warm"_s, u"Heater"_s, {u"analog Air below 18°C until 22°C"_s}}});
            start = clock.wallTime().toMSecsSinceEpoch() + Millis(50min).count();
            for (const auto &[air, heats, lasts] :
                 {std::tuple(20, false, 10min), {15, true, 10min}, {23, false, 30min}}) {
                // Played into the history, since an hour of polls would take long.
                History &history = station.recorder().history();
                history.record({.time = clock.wallTime(),
                                .board = u"Bench"_s,
                                .kind = EventKind::AnalogInput,
                                .number = 1,
                                .value = QString::number(air),
                                .boardId = u"bench"_s,
                                .ownUnit = u"°C"_s});
                history.record({clock.wallTime(),
                                u"Bench"_s,
                                EventKind::Relay,
                                1,
                                {},
                                heats ? u"on"_s : u"off"_s,
                                Cause::Controller});
                clock.suspend(lasts);
            }
            control(u"analog 1 23"_s);
            clock.advance(2s);
        }
        void showHistory()
        {
            click(u"More for relay 1"_s);
            pick(u"Show history"_s);
            click(u"Hour"_s);
        }
        QStringList figures()
        {
            settle();
            const QTableWidget &table = find<QTableWidget>(u"Figures"_s);
            QStringList rows;
            for (int row = 0; row < table.rowCount(); ++row) {
                QStringList cells;
                for (int column = 0; column < table.columnCount(); ++column)
                    cells.append(table.item(row, column)->text());
                rows.append(cells.join(u' ').remove(u'–').simplified());
            }
            return rows;
        }
        ChartPlot &plot() { return find<ChartPlot>(u"Chart"_s); }
        /// A few pixels beside that time.
        void clickNear(Millis ago)
        {
            int x = 0;
            while (plot().timeAt(x) < start - ago.count())
                ++x;
            QTest::mouseClick(&plot(), Qt::LeftButton, {}, {x + 3, plot().height() / 2});
            settle();
        }
        QString exported(const QString &entry, const QString &name)
        {
            QTimer::singleShot(0, &window, [this, entry] { pick(entry); });
            click(u"Export"_s);
            auto *dialog = window.findChild<QFileDialog *>();
            dialog->findChild<QLineEdit *>(u"fileNameEdit"_s)->setText(folder.filePath(name));
            static_cast<QDialog *>(dialog)->accept();
            soon([&] { return visibleText().contains(name); });
            return folder.filePath(name);
        }
        const QList<Chart> &stored() const { return backend->workspace().config().charts; }

        qint64 start = 0;
    };

private slots:
    void aTileLeadsToItsHistoryWithItsControllersGauge()
    {
        Room room;
        room.showHistory();
        const ChartContent &content = room.plot().content();
        QCOMPARE(namesOf(content.channels), QStringList({u"Heater"_s, u"Air"_s}));
        QCOMPARE(content.shading, {content.channels[0].key});
        QCOMPARE(content.channels[1].levels.value(1).label, u"Heater off at 22.0 °C");
        QCOMPARE(room.figures(), QStringList({u"Heater on for 10 min, 1 start"_s,
                                              u"Air 15.0 °C 20.8 °C 23.0 °C"_s}));
        VERIFY_CONTAINS(room.find<QWidget>(u"Time on each day"_s).accessibleDescription(),
                        u"Mon 2 Mar: 10 min");
        VERIFY_OK(room.rename(0, u"<b>Stove"_s));
        QVERIFY(room.figures().first().startsWith(u"<b>Stove on for"));
        QCOMPARE(room.switches, QStringList());
    }

    void cursorsSnapToEdgesAndMeasureBetweenThem()
    {
        Room room;
        room.showHistory();
        room.clickNear(30min);
        room.clickNear(40min);
        VERIFY_CONTAINS(room.visibleText(), u"A to B: 10 min|");
        const QStringList between{u"Heater on off on for 10 min, 1 start"_s,
                                  u"Air 15.0 °C 23.0 °C 15.0 °C 15.0 °C 23.0 °C"_s};
        QCOMPARE(room.figures(), between);
        room.click(u"Year"_s);
        QCOMPARE(room.figures(), between);
        QTest::keyClick(&room.plot(), Qt::Key_Escape);
        QCOMPARE(room.figures().first(), u"Heater on for 10 min, 1 start");
    }

    void aLiveChartCountsEachStartOnceAndSaysWhyAGapIs()
    {
        Room room;
        room.showHistory();
        room.click(u"Live"_s);
        for (const QString &line : {u"analog 1 15"_s, u"analog 1 23"_s, u"unplug"_s}) {
            room.control(line);
            room.clock.advance(8s);
        }
        QVERIFY2(room.figures().first().endsWith(u"s, 1 start"),
                 qPrintable(room.figures().first()));
        VERIFY_CONTAINS(room.visibleText(), u"No values of Heater, Air from");
        room.click(u"Hour"_s);
        QVERIFY(room.figures().first().endsWith(u"s, 2 starts"));
    }

    void aClockThatIsSetBackShowsNoOldValueAsThePresent()
    {
        Room room;
        room.setPreferences(ChannelId::relay(0),
                            {.bands = {.alarmAbove = 1}}); // As by hand in the file.
        room.showHistory();
        room.click(u"Live"_s);
        room.clock.setWallTime(room.clock.wallTime().addDays(-2).toString(Qt::ISODate));
        room.control(u"analog 1 15"_s);
        room.clock.advance(5s);
        const Series &heater = room.plot().content().series.first();
        QCOMPARE(heater.pieceAt(room.plot().content().span.to - 1000)->figures.highest, 1);
        QVERIFY(room.plot().content().channels.first().levels.isEmpty());
    }

    void aSavedChartKeepsItsEditsAndFollowsUndoAndRemovals()
    {
        Room room;
        room.showHistory();
        room.click(u"Unsaved chart"_s);
        room.pick(u"Save"_s);
        room.click(u"Save"_s);
        QVERIFY(room.stored().isEmpty());
        room.typeInto(u"Name"_s, u"Night"_s);
        room.click(u"Save"_s);
        room.click(u"Channels"_s);
        room.typeInto(u"Search the channels"_s, u"relay 2"_s);
        auto &list = room.find<QTreeWidget>(u"Channels of the chart"_s);
        QCOMPARE(list.topLevelItem(0)->childCount(), 1);
        QTest::mouseClick(list.viewport(), Qt::LeftButton, {},
                          list.visualItemRect(list.topLevelItem(0)->child(0)).center());
        QCOMPARE(room.figures().size(), 3);
        QCOMPARE(QJsonDocument(room.stored().value(0).toJson()).toJson(QJsonDocument::Compact),
                 "{\"channels\":[\"relays:bench/1\",\"analogInputs:bench/1\",\"relays:bench/2\"],"
                 "\"name\":\"Night\",\"shading\":[\"relays:bench/1\"]}");
        QCOMPARE(UserSettings::current().chart, u"Night");
        room.pick(u"Undo"_s);
        QCOMPARE(room.figures().size(), 2);
        room.removeBoard();
        room.settle();
        QVERIFY(room.stored().size() == 1 && room.stored().first().channels.isEmpty());
    }

    void itExportsAPictureAndAColumnForEachChannel()
    {
        Room room;
        room.showHistory();
        const QImage picture(room.exported(u"Picture"_s, u"c.png"_s));
        QCOMPARE(picture.width(), 2 * room.plot().width());
        QVERIFY(picture.height() > 2 * room.plot().height());
        const QString values =
            QString::fromUtf8(contentsOf(room.exported(u"Values"_s, u"c.csv"_s)));
        QVERIFY2(values.startsWith(u"time,Heater,Air (°C)\n"), qPrintable(values));
        VERIFY_CONTAINS(values, u":00,1,15\n");
        VERIFY_CONTAINS(QString::fromUtf8(contentsOf(room.exported(u"Time on"_s, u"d.csv"_s))),
                        u"-03-02,Bench,1,Heater,600000,2,0.17,1\n");
    }
};

const bool chartViews = registered<ChartViews>();

} // namespace relaydeck::test

#include "chartviews.moc"
