#include "app/boards/registry.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"
#include "ui/dialogs/portchooser.h"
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
        rig.pick(u"Remove…"_s);
        rig.click(u"Remove"_s);
    }

private slots:
    void aRecognisedCardIsNotOpenedUntilConnect()
    {
        WindowRig rig;
        removeTheBoard(rig);
        VERIFY_SOON(rig.visibleText().contains(u"No board was recognised"));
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
        rig.click(u"Add a board…"_s);
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Name the board's port");
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.typeInto(u"Name"_s, u"Cellar"_s);
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Cellar|online");
        QCOMPARE(rig.switches, QStringList());
    }

    void theFormTestsAConnectionWithoutSwitchingOrAdding()
    {
        WindowRig rig;
        removeTheBoard(rig);
        rig.click(u"Add a board…"_s);
        const auto test = [&rig](const QString &port, const QString &expected) {
            rig.find<QComboBox>(u"Port"_s).setEditText(port);
            rig.click(u"Test the connection"_s);
            return rig.soon([&] { return rig.visibleText().contains(expected); });
        };
        QVERIFY(test(u"/dev/ttyNone"_s, u"plug the board in, or choose another port"_s));
        QVERIFY(test(u"COM3"_s, u"a name from Windows"_s));
        rig.control(u"fault silence"_s);
        QVERIFY(test(rig.port(), u"No answer from a K8090"_s));
        rig.control(u"fault none"_s);
        QVERIFY(test(rig.port(), u"It answers: Velleman K8090"_s));
        rig.settle();
        QVERIFY(rig.backend->boards().isEmpty());
        QCOMPARE(rig.switches, QStringList());
        rig.click(u"Add"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
    }

    void theFormSaysWhatIsKnownOfEachPort()
    {
        WindowRig rig;
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"55h"_s);
        rig.window.findChild<PortChooser *>()->setPorts(
            {{rig.port(), rig.port()},
             {u"/dev/ttyUSB0"_s,
              u"/dev/ttyUSB0"_s,
              u"FT232R"_s,
              UsbId{0x0403, 0x6001},
              Medium::Serial,
              {},
              u"It is in use by minicom."_s},
             {u"/dev/ttyACM0"_s, u"/dev/serial/by-id/card"_s, {}, UsbId{0x10CF, 0x8090}}});
        auto &ports = rig.find<QComboBox>(u"Port"_s);
        QCOMPARE(ports.currentText(), u"");
        QCOMPARE(ports.itemText(0), rig.port() + u" (used by Bench)"_s);
        QCOMPARE(ports.itemText(1), u"/dev/ttyUSB0 (FT232R, cannot be opened)");
        ports.setCurrentIndex(1);
        VERIFY_CONTAINS(rig.visibleText(), u"in use by minicom");
        QTest::keyClick(&ports, Qt::Key_Down);
        QCOMPARE(rig.find<QComboBox>(u"Type"_s).currentText(), u"Velleman K8090");
        QCOMPARE(rig.window.findChild<PortChooser *>()->port(), u"/dev/serial/by-id/card");
    }

    void eventsAreListedWithTheirCause()
    {
        WindowRig rig;
        QAbstractItemModel *model = rig.find<QTableView>(u"Events"_s).model();
        const QAbstractItemModelTester tester(model);
        rig.control(u"press 7"_s);
        rig.settle();
        const auto last = [model](int column) { return model->index(0, column).data().toString(); };
        QVERIFY(rig.soon([&] {
            return last(EventModel::Subject) + u' ' + last(EventModel::Value) == u"Relay 7 on";
        }));
        QCOMPARE(last(EventModel::Explanation), u"button");
    }

    void aWrongPortIsMendedFromItsBannerAndTheInterlockFollowsANewName()
    {
        WindowRig rig;
        rig.use({.interlocks = {{u"Blind"_s, u"Bench/3, 4"_s}}});
        VERIFY_OK(rig.edit(edit::ChangeBoard{u"bench"_s, {.port = u"/dev/ttyNone"_s}}));
        rig.settle();
        rig.click(u"Change the port…"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(rig.port());
        rig.typeInto(u"Name"_s, u"Shed"_s);
        rig.click(u"Change"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        QVERIFY(rig.findWidget(u"Views of Shed"_s)); // Its own page is still the one shown.
        VERIFY_FAILS(rig.run(u"on Shed/3,4"_s), 4, u"Shed/3, 4");
        VERIFY_FAILS(rig.edit(edit::RemoveBoard{u"bench"_s}), 2,
                     u"interlock \"Blind\": remove the interlock first");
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
        rig.pick(u"Preferences"_s);
        VERIFY_SOON(rig.visibleText().contains(u"It takes 1 MB now."));
        QCOMPARE(rig.find<QLineEdit>(u"Size limit"_s).placeholderText(), u"500 MB");
        rig.typeInto(u"Size limit"_s, u"2"_s);
        rig.click(u"Save"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"is not a size");
        rig.typeInto(u"Size limit"_s, u"1,5 GB"_s);
        rig.click(u"Save"_s);
        QCOMPARE(rig.station.store().current().config().historyLimit, 1'500'000'000);
    }

    void theSettingsOfTheFirstReleaseAreTakenOver()
    {
        const QString folder = qEnvironmentVariable("XDG_CONFIG_HOME") + u"/relaydeck"_s;
        QVERIFY(QDir(folder).removeRecursively() && QDir().mkdir(folder));
        put(folder + u"/window.conf"_s,
            "[window]\ntheme=dark\n\n[workspace]\nrecent=/a.json, /b.json\n");
        const Reply saved =
            UserSettings::update([](UserSettings &settings) { settings.geometry = "\x01\xFF"; });
        VERIFY_SOON(saved.isFinished() && saved.result());
        QVERIFY(QFile::remove(folder + u"/window.conf"_s));
        const UserSettings expected{"\x01\xFF", u"dark"_s, {u"/a.json"_s, u"/b.json"_s}};
        QVERIFY(UserSettings::load() == expected);
        QVERIFY(QDir(folder).removeRecursively());
    }

    void theSettingsOfTheSecondReleaseOpenWhole()
    {
        const QString folder = qEnvironmentVariable("XDG_CONFIG_HOME") + u"/relaydeck"_s;
        QVERIFY(QDir(folder).removeRecursively() && QDir().mkdir(folder));
        put(folder + u"/window.json"_s, sample(u"release-0.2/window.json"_s).toUtf8());
        UserSettings loaded = UserSettings::load();
        QVERIFY(QWidget().restoreGeometry(std::exchange(loaded.geometry, {})));
        const UserSettings expected{.theme = u"dark"_s,
                                    .recentWorkspaces = {u"/home/shed/bench.json"_s},
                                    .closing = UserSettings::Closing::KeepsRunning,
                                    .monitorPercent = 41,
                                    .isMonitorFolded = true,
                                    .isTimelineBeside = true,
                                    .isCompact = true,
                                    .hasNumberKeys = true,
                                    .recentComputers = {{u"pi@shed"_s, u"greenhouse.json"_s}}};
        QVERIFY(loaded == expected);
        QVERIFY(QDir(folder).removeRecursively());
    }

    void aLongPulseNeverCutsTheStateShort()
    {
        WindowRig rig;
        rig.window.resize(1024, 700);
        rig.setPreferences(ChannelId::relay(0),
                           {.pulse = 1h + 30min + 20s, .normallyClosed = true});
        rig.settle();
        const QAbstractButton &pulse = rig.find(u"Pulse relay 1"_s);
        QCOMPARE(pulse.accessibleDescription(), u"Pulse 1 h 30 min 20 s");
        QVERIFY(pulse.width() >= pulse.sizeHint().width());
        const QLabel *state = pulse.parentWidget()->findChild<QLabel *>();
        QCOMPARE(state->text(), u"load on");
        QVERIFY(state->width() >= state->sizeHint().width());
    }
};

const bool window = registered<Window>();

} // namespace relaydeck::test

#include "window.moc"
