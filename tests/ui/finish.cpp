// Small things that make the window one program.

#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/panel/charttile.h"
#include "ui/widgets/dialogguard.h"
#include "ui/window/usersettings.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QListWidget>
#include <QScrollBar>
#include <QTableWidget>
#include <QTextBrowser>

namespace relaydeck::test {

class Finish : public QObject
{
    Q_OBJECT

private slots:
    void downAndUpMoveTheFocusByARowAndSwitchNothing()
    {
        WindowRig rig;
        QWidget &second = rig.find(u"2 Relay 2"_s);
        second.setFocus();
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Down);
        const QWidget *below = rig.window.focusWidget();
        QCOMPARE(below->mapToGlobal(QPoint()).x(), second.mapToGlobal(QPoint()).x());
        QCOMPARE_GT(below->mapToGlobal(QPoint()).y(), second.mapToGlobal(QPoint()).y());
        QTest::keyClick(rig.window.windowHandle(), Qt::Key_Up);
        QCOMPARE(rig.window.focusWidget(), &second);
        rig.settle();
        QCOMPARE(rig.switches, QStringList());
    }

    void preferencesApplyWhenSavedAndNotWhenCancelled()
    {
        WindowRig rig;
        const auto isDark = [] { return QApplication::palette().base().color().lightness() < 128; };
        for (const QString &answer : {u"Cancel"_s, u"Save"_s}) {
            QVERIFY(!isDark());
            rig.pick(u"Preferences"_s);
            rig.choose(u"Theme"_s, u"Dark"_s);
            rig.choose(u"When closing"_s, u"Keep running"_s);
            rig.click(answer);
        }
        QVERIFY(isDark());
        VERIFY_SOON(UserSettings::load().closing == UserSettings::Closing::KeepsRunning);
        const Reply forgotten = UserSettings::update([](UserSettings &settings) { settings = {}; });
        VERIFY_SOON(forgotten.isFinished());
    }

    void theManualIsSearchedAndItsLinksLeadToTheirHeadings()
    {
        WindowRig rig;
        rig.pick(u"Manual"_s);
        auto &view = rig.find<QTextBrowser>(u"Manual"_s);
        auto &pages = rig.find<QListWidget>(u"Pages of the manual"_s);
        constexpr int groups = 5;
        QCOMPARE(pages.count(), 1 + groups + QDir(u":/manual/docs"_s, u"*.md"_s).count());
        view.setSource(u"docs/station.md#safety-checks"_s);
        QCOMPARE(pages.currentItem()->text(), u"The station");
        QCOMPARE_GT(view.verticalScrollBar()->value(), 300);
        rig.typeInto(u"Search the manual"_s, u"R421A08"_s);
        QVERIFY(pages.currentItem()->isHidden());
        QVERIFY(!pages.findItems(u"Modbus"_s, Qt::MatchStartsWith).first()->isHidden());
    }

    void aScanDoesNotMoveTheDialog()
    {
        WindowRig rig(u"relay55"_s, {{addressKey, u"200"_s}});
        rig.addSimulated({{addressKey, u"3"_s}});
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"55h"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.settle();
        const QRect place = frontDialog()->geometry();
        rig.click(u"Scan for addresses"_s);
        rig.clock.advance(1s);
        QCOMPARE(frontDialog()->geometry(), place);
        QVERIFY(rig.clock.advanceUntil([&rig] { return rig.findWidget(u"Scan for addresses"_s); },
                                       2min));
        VERIFY_CONTAINS(rig.visibleText(), u"answered.");
        QCOMPARE(frontDialog()->geometry(), place);
    }

    void aLargeScreenShowsTheBoardsLastDayBelowItsTiles()
    {
        WindowRig rig;
        QVERIFY(!rig.window.findChild<ChartTile *>());
        const QPoint place = rig.find(u"1 Relay 1"_s).mapTo(&rig.window, QPoint());
        rig.window.resize(rig.window.width(), 1200);
        rig.settle();
        QVERIFY(rig.findWidget(u"The last 24 hours"_s));
        QCOMPARE(rig.find(u"1 Relay 1"_s).mapTo(&rig.window, QPoint()), place);
    }

    void relayUseCountsEachOnAndOff()
    {
        WindowRig rig;
        VERIFY_OK(rig.run(u"on 3"_s));
        rig.clock.advance(1min);
        VERIFY_OK(rig.run(u"off 3"_s));
        rig.pick(u"Relay use"_s);
        QVERIFY(rig.soon(
            [&rig] { return rig.findWidget(u"Relay use"_s, QTableWidget::staticMetaObject); }));
        const auto &table = rig.find<QTableWidget>(u"Relay use"_s);
        const int row = table.findItems(u"1 min"_s, Qt::MatchExactly).first()->row();
        QCOMPARE(table.item(row, 2)->text(), u"2");
    }
};

const bool finish = registered<Finish>();

} // namespace relaydeck::test

#include "finish.moc"
