#include "app/boards/registry.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/monitor/eventmodel.h"
#include "ui/window/desk.h"
#include "ui/window/startpage.h"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QSignalSpy>
#include <QTableView>

namespace relaydeck::test {

class Window : public QObject
{
    Q_OBJECT

    static void removeTheBoard(WindowRig &rig)
    {
        rig.pick(u"Remove"_s);
        rig.click(u"Remove"_s);
    }

private slots:
    void theDemoIsOneClickAway()
    {
        ManualClock clock;
        const QTemporaryDir folder;
        Desk desk(clock);
        VERIFY_OK(desk.openWorkspace(folder.filePath(u"empty.json"_s)));
        for (const QString &name : {u"Try the demo"_s, u"1 Pump"_s}) {
            QTest::mouseClick(findWidget(desk.window(), name, QAbstractButton::staticMetaObject),
                              Qt::LeftButton);
            clock.advance(2s);
        }
        QCOMPARE(desk.station().deck().devices().size(), boardTypes().size());
        QCOMPARE(desk.station().deck().devices().first()->simulator()->relays().toText(), u"1");
        QVERIFY(!QFile::exists(folder.filePath(u"empty.json"_s)));
    }

    void aRecognisedCardIsNotOpenedUntilConnect()
    {
        WindowRig rig;
        removeTheBoard(rig);
        rig.window.findChild<StartPage *>()->showPorts(
            {{u"/dev/ttyACM0"_s, rig.port(), {}, UsbId{0x10CF, 0x8090}}});
        rig.settle();
        QCOMPARE(rig.takeSent(), u"");
        rig.click(u"Connect"_s);
        QCOMPARE(rig.state().link(), LinkState::Online);
    }

    void aBoardIsAddedByItsTypedPath()
    {
        WindowRig rig;
        removeTheBoard(rig);
        rig.click(u"Add board…"_s);
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Name the board's port");
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.typeInto(u"Name"_s, u"Cellar"_s);
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Cellar|online");
        QCOMPARE(rig.switches, QStringList());
    }

    void eventsAreListedWithTheirCause()
    {
        WindowRig rig;
        QAbstractItemModel *model = rig.find<QTableView>(u"Events"_s).model();
        const QAbstractItemModelTester tester(model);
        rig.control(u"press 7"_s);
        rig.settle();
        const auto last = [model](int column) {
            return model->index(model->rowCount() - 1, column).data().toString();
        };
        QTRY_COMPARE(last(EventModel::Subject) + u' ' + last(EventModel::Value), u"Relay 7 on");
        QCOMPARE(last(EventModel::Explanation), u"button");
    }

    void quittingLeavesRelaysAloneButEndsItsOwnPulse()
    {
        WindowRig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.start(u"pulse 2 100h"_s);
        rig.settle();
        const QSignalSpy finished(&rig.window, &MainWindow::finished);
        rig.window.quit();
        rig.settle();
        QCOMPARE(finished.count(), 1);
        QCOMPARE(rig.simulator.relays().toText(), u"1");
    }
};

const bool window = registered<Window>();

} // namespace relaydeck::test

#include "window.moc"
