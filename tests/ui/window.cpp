#include "app/boards/registry.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/monitor/eventmodel.h"
#include "ui/window/helpmenu.h"
#include "ui/window/startpage.h"
#include "ui/window/usersettings.h"
#include "ui/window/windowcontroller.h"

#include <QAbstractItemModelTester>
#include <QComboBox>
#include <QDir>
#include <QLabel>
#include <QLineEdit>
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
        WindowController controller(clock);
        VERIFY_OK(controller.openWorkspace(folder.filePath(u"empty.json"_s)));
        for (const QString &name : {u"Try the demo"_s, u"1 Pump"_s}) {
            QTest::mouseClick(
                findWidget(controller.window(), name, QAbstractButton::staticMetaObject),
                Qt::LeftButton);
            clock.advance(2s);
        }
        QCOMPARE(controller.station().boardSet().devices().size(), boardTypes().size());
        QCOMPARE(controller.station().boardSet().devices().first()->simulator()->relays().toText(),
                 u"1");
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
        COMPARE_SOON(last(EventModel::Subject) + u' ' + last(EventModel::Value), u"Relay 7 on");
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

    void aWrongPortIsMendedFromItsBannerAndTheInterlockFollowsANewName()
    {
        WindowRig rig;
        VERIFY_OK(rig.station.workspace().edit([](WorkspaceConfig &setup) {
            setup.boards[0].config.port = u"/dev/ttyNone"_s;
            setup.automation.interlocks.append({u"Blind"_s, u"Bench/3, 4"_s});
            return Done();
        }));
        rig.settle();
        rig.click(u"Change the port…"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.typeInto(u"Name"_s, u"Shed"_s);
        rig.click(u"Change"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        VERIFY_FAILS(rig.run(u"on Shed/3,4"_s), 4, u"Shed/3, 4");
        VERIFY_FAILS(rig.station.workspace().removeBoard(u"Shed"_s), 2,
                     u"interlock \"Blind\": remove that first");
    }

    void diagnosticsAreSavedAndSwitchNothing()
    {
        WindowRig rig;
        const QString path = rig.folder.filePath(u"report.txt"_s);
        rig.window.findChild<HelpMenu *>()->saveDiagnostics(path);
        rig.settle();
        VERIFY_SOON(contentsOf(path).contains("04 71 00 10 06 75 0F"));
        QCOMPARE(rig.switches, QStringList());
    }

    void theHistorysLimitsAreSetInADialog()
    {
        WindowRig rig;
        rig.pick(u"History limits"_s);
        VERIFY_SOON(rig.visibleText().contains(u"It takes 1 MB now."));
        QCOMPARE(rig.find<QLineEdit>(u"Size limit"_s).placeholderText(), u"500 MB");
        rig.typeInto(u"Size limit"_s, u"2"_s);
        rig.click(u"Set"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"is not a size");
        rig.typeInto(u"Size limit"_s, u"1,5 GB"_s);
        rig.click(u"Set"_s);
        QCOMPARE(rig.station.workspace().setup().historyLimit, 1'500'000'000);
    }

    void anUnknownKeyShowsInABannerAndClosingAsksBeforeItLosesChanges()
    {
        WindowRig rig;
        const QString path = rig.folder.filePath(u"bench.json"_s);
        VERIFY_OK(rig.station.workspace().saveAs(path));
        put(path, contentsOf(path).replace("\"version\"", "\"on_start\": \"\", \"version\""));
        rig.clock.advance(1s);
        VERIFY_CONTAINS(rig.visibleText(), u"did you mean \"onStart\"?");

        QVERIFY(QDir().mkdir(path + u".bak"_s)); // In the backup's way.
        VERIFY_OK(rig.device().rename(ChannelId::relay(0), u"Pump"_s));
        const QSignalSpy finished(&rig.window, &MainWindow::finished);
        rig.window.close();
        rig.settle();
        VERIFY_CONTAINS(rig.visibleText(), u"Closing loses your latest changes");
        QCOMPARE(finished.count(), 0);
    }

    void theSettingsOfTheFirstReleaseAreTakenOver()
    {
        const QString folder = qEnvironmentVariable("XDG_CONFIG_HOME") + u"/relaydeck"_s;
        QVERIFY(QDir(folder).removeRecursively() && QDir().mkdir(folder));
        put(folder + u"/window.conf"_s,
            "[window]\ntheme=dark\n\n[workspace]\nrecent=/a.json, /b.json\n");
        VERIFY_OK(
            UserSettings::update([](UserSettings &settings) { settings.docks = "\x01\xFF"; }));
        QVERIFY(QFile::remove(folder + u"/window.conf"_s));
        const UserSettings expected{{}, "\x01\xFF", u"dark"_s, {u"/a.json"_s, u"/b.json"_s}};
        QVERIFY(UserSettings::load() == expected);
        QVERIFY(QDir(folder).removeRecursively());
    }

    void aLongPulseNeverCutsTheStateShort()
    {
        WindowRig rig;
        rig.window.resize(1024, 700);
        rig.device().setPreferences(ChannelId::relay(0),
                                    {.pulse = 1h + 30min + 20s, .normallyClosed = true});
        rig.settle();
        const QAbstractButton &pulse = rig.find(u"Pulse relay 1"_s);
        QCOMPARE(pulse.accessibleDescription(), u"Pulse 1 h 30 min 20 s");
        QVERIFY(pulse.width() >= pulse.sizeHint().width());
        for (const QLabel *label : pulse.parentWidget()->findChildren<QLabel *>())
            QVERIFY(label->text() != u"load on" || label->width() >= label->sizeHint().width());
    }
};

const bool window = registered<Window>();

} // namespace relaydeck::test

#include "window.moc"
