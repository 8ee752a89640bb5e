#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/charts/chartview.h"
#include "ui/monitor/framespane.h"

#include <QAbstractItemModelTester>
#include <QTableView>
#include <QTreeWidget>

namespace relaydeck::test {

class Monitor : public QObject
{
    Q_OBJECT

private slots:
    void whatFallsOutOfTheRingOfFramesIsCounted()
    {
        WindowRig rig;
        rig.openTab(u"Monitor"_s, 1);
        for (std::size_t count = 0; count <= FrameModel::capacity; ++count)
            emit rig.backend->traffic({.time = rig.clock.wallTime(), .type = &rig.device().type()});
        VERIFY_SOON(rig.visibleText().contains(QRegularExpression(u"older frames? dropped"_s)));
        const auto &view = rig.find<QTableView>(u"Frames"_s);
        QCOMPARE(view.model()->rowCount(), 20'000);
        VERIFY_SOON(view.rowAt(0) > 19'900);
        QCOMPARE(view.rowViewportPosition(view.rowAt(0)), 0);
    }

    void aFrameIsSentInspectedRecordedAndOpenedAgain()
    {
        WindowRig rig;
        rig.openTab(u"Monitor"_s, 1);
        auto &view = rig.find<QTableView>(u"Frames"_s);
        const QAbstractItemModelTester tester(view.model());
        auto *pane = rig.window.findChild<FramesPane *>();
        const QString path = rig.folder.filePath(u"capture.log"_s);
        pane->recordTo(path);
        rig.click(u"Explain or send…"_s);
        rig.typeInto(u"Bytes in hex"_s, u"04 41 01 01 5c"_s);
        rig.click(u"Send…"_s);
        QCOMPARE(rig.takeSent(), u"");
        rig.click(u"Send"_s);
        QVERIFY(rig.takeSent().startsWith(u"04 41 01 01 5C 5D 0F"));
        rig.click(u"● Stop recording"_s);

        pane->openCapture(path);
        COMPARE_SOON(view.model()->index(0, FrameModel::Words).data().toString(),
                     u"Start timer: relays 1; delay 348 s");
        view.selectRow(0);
        auto &tree = rig.find<QTreeWidget>(u"Fields of the frame"_s);
        tree.setCurrentItem(tree.topLevelItem(0)->child(3));
        VERIFY_CONTAINS(rig.visibleText(), u">01 5C</b> 5D 0F");
    }

    void aRecordingThatCannotBeWrittenRaisesABanner()
    {
        WindowRig rig;
        rig.window.findChild<FramesPane *>()->recordTo(u"/dev/full"_s);
        VERIFY_OK(rig.run(u"on 1"_s));
        VERIFY_SOON(
            rig.visibleText().contains(u"The recording has stopped. Cannot write /dev/full"));
    }

    void theTimelineReachesIntoTheHistory()
    {
        WindowRig rig;
        const QDateTime earlier = rig.clock.wallTime().addSecs(-3000);
        rig.station.recorder().history().record(
            {earlier, u"Bench"_s, EventKind::Relay, 1, u"Old pump"_s, u"on"_s, Cause::User});
        rig.station.recorder().history().record(
            {earlier.addSecs(2900), u"Bench"_s, EventKind::Link, 0, {}, u"offline"_s});
        rig.openTab(u"Monitor"_s, 2);
        rig.click(u"1 h"_s);
        auto &plot = rig.find<QWidget>(u"Timeline"_s);
        const auto readOut = [&] {
            rig.settle();
            QTest::keyClick(&plot, Qt::Key_Left);
            QTest::keyClick(&plot, Qt::Key_Right);
            return rig.visibleText();
        };
        VERIFY_SOON(readOut().contains(u"Relay 1 on"));
    }

    void theTimelineZoomsAndPansByMouseAndByKeys()
    {
        WindowRig rig;
        rig.openTab(u"Monitor"_s, 2);
        auto &plot = rig.find<ChartPlot>(u"Timeline"_s);
        const auto length = [&] {
            return std::chrono::round<std::chrono::seconds>(plot.content().span.length()).count();
        };
        QTest::keyClick(&plot, Qt::Key_Plus);
        QCOMPARE(length(), 60);
        QTest::keyClick(&plot, Qt::Key_Minus);
        QCOMPARE(length(), 120);

        const QPoint middle = plot.rect().center();
        const QPoint end(plot.width() - 5, middle.y());
        QWheelEvent wheel(end, plot.mapToGlobal(end), {}, {0, 120}, Qt::NoButton, {},
                          Qt::NoScrollPhase, false);
        QApplication::sendEvent(&plot, &wheel);
        QCOMPARE(length(), 102);
        rig.clock.advance(5s);
        const qint64 now = rig.clock.wallTime().toMSecsSinceEpoch();
        QVERIFY(plot.content().span.to > now - 300); // It still follows the present.

        QTest::mousePress(&plot, Qt::LeftButton, {}, middle);
        QTest::mouseMove(&plot, middle + QPoint(plot.width() / 4, 0));
        QTest::mouseRelease(&plot, Qt::LeftButton, {}, middle + QPoint(plot.width() / 4, 0));
        QVERIFY(!rig.find<QAbstractButton>(u"Follow"_s).isChecked());
        QVERIFY(plot.content().span.to < now - 20'000);
    }
};

const bool monitor = registered<Monitor>();

} // namespace relaydeck::test

#include "monitor.moc"
