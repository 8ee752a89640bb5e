// The window past one machine: as a client over SSH, and setting up the MQTT bridge.

#include "app/platform/systemclock.h"
#include "tests/support/broker.h"
#include "tests/support/sshserver.h"
#include "tests/support/suite.h"
#include "tests/ui/user.h"
#include "ui/window/usersettings.h"
#include "ui/window/windowcontroller.h"

#include <QComboBox>
#include <QLineEdit>
#include <QTabBar>

namespace relaydeck::test {

class FarAway : public QObject
{
    Q_OBJECT

    /// The whole program on the real clock, with a workspace that has no board.
    struct Laptop : User {
        Laptop() : User(unused)
        {
            const Reply opened = controller.openWorkspace(folder.filePath(u"laptop.json"_s));
            if (!soon([&opened] { return opened.isFinished(); }) || !opened.result())
                qFatal("The laptop cannot be set up.");
        }
        const QWidget &topWidget() const override { return *controller.current()->window(); }
        bool shows(const QString &text)
        {
            return soon([&] { return visibleText().contains(text); });
        }
        void connectTo(const QString &host, const QString &workspace)
        {
            find<QComboBox>(u"Host"_s).setEditText(host);
            typeInto(u"Workspace"_s, workspace);
            click(u"Connect"_s);
        }

        QTemporaryDir folder;
        ManualClock unused;
        SystemClock clock;
        WindowController controller{clock};
    };

private slots:
    void cleanup()
    {
        UserSettings::update([](UserSettings &settings) { settings = {}; });
        VERIFY_SOON(unfinishedBackgroundJobs == 0);
    }

    void overASlowLineAClickIsPendingUntilTheBoardConfirmsIt()
    {
        Shed shed;
        Laptop laptop;
        laptop.click(u"Connect to computer…"_s);
        laptop.connectTo(u"keyless"_s, shed.workspace);
        QVERIFY(laptop.shows(u"ssh-copy-id keyless"_s));
        laptop.connectTo(u"relayed"_s, shed.workspace);
        QVERIFY(laptop.shows(u"Station: relayed"_s));
        QCOMPARE(UserSettings::current().recentComputers.value(0).host, u"relayed");

        shed.delay = 200ms;
        const QAbstractButton &relay = laptop.find(u"1 Relay 1"_s);
        laptop.click(u"1 Relay 1"_s);
        VERIFY_CONTAINS(relay.accessibleDescription(), u"on…");
        QVERIFY(!relay.isChecked());
        VERIFY_SOON(relay.accessibleDescription().startsWith(u"ON, confirmed"));
        QVERIFY(shed.card.program.waitForOutput(u"relay 1 on"_s));

        shed.serve.reset();
        QVERIFY(laptop.shows(u"which it keeps trying"_s));
        VERIFY_CONTAINS(relay.accessibleDescription(), u"stale");
        laptop.pick(u"All off, on every board"_s);
        QVERIFY(laptop.shows(u"All off is not complete"_s));
        laptop.pick(u"MQTT and Home Assistant"_s);
        QVERIFY(!laptop.findWidget(u"Broker"_s));
    }

    void cancelStopsConnectingAndAReconnectKeepsUnappliedSettings()
    {
        Shed shed;
        Laptop laptop;
        shed.setCut(true);
        laptop.click(u"Connect to computer…"_s);
        laptop.connectTo(u"relayed"_s, shed.workspace);
        laptop.click(u"Cancel"_s);
        shed.setCut(false);
        laptop.click(u"Connect to computer…"_s);
        laptop.connectTo(u"shed"_s, shed.workspace);
        QVERIFY(laptop.shows(u"Station: shed"_s));

        laptop.find<QTabBar>(u"Views of Bench"_s).setCurrentIndex(1);
        laptop.typeInto(u"Timer delay 1"_s, u"7 s"_s);
        shed.serve.reset();
        QVERIFY(laptop.shows(u"which it keeps trying"_s));
        shed.startServing();
        QVERIFY(laptop.soon(
            [&laptop] { return !laptop.controller.current()->backend().disconnection(); }));
        QVERIFY(laptop.shows(u"1 change not yet on the board"_s));
        QCOMPARE(laptop.find<QLineEdit>(u"Timer delay 1"_s).text(), u"7 s");
    }

    void theMqttDialogTestsAndSaysWhoCanSwitchAndTheWindowShowsTheBridge()
    {
        Mosquitto broker;
        Laptop laptop;
        QVERIFY(!laptop.findWidget(u"MQTT: not connected"_s));
        laptop.pick(u"MQTT and Home Assistant"_s);
        QVERIFY(laptop.soon([&laptop] { return laptop.findWidget(u"Broker"_s); }));
        laptop.typeInto(u"Broker"_s, broker.url());
        VERIFY_CONTAINS(laptop.visibleText(), u"can switch");
        laptop.click(u"Test connection"_s);
        QVERIFY(laptop.shows(u"refused"_s));
        broker.start();
        laptop.click(u"Test connection"_s);
        QVERIFY(laptop.shows(u"passes messages on"_s));
        laptop.click(u"Apply"_s);
        QVERIFY(laptop.soon([&laptop] { return laptop.findWidget(u"MQTT: connected"_s); }));
        broker.stop();
        QVERIFY(laptop.soon([&laptop] { return laptop.findWidget(u"MQTT settings…"_s); }));
        QVERIFY(!laptop.findWidget(u"MQTT: connected"_s));
    }
};

const bool farAway = registered<FarAway>();

} // namespace relaydeck::test

#include "faraway.moc"
