#include "app/mqtt/config.h"
#include "tests/station/mqttrig.h"

namespace relaydeck::test {
namespace {

/// Speaks just enough MQTT to misbehave in ways that Mosquitto cannot.
class ScriptedBroker
{
public:
    enum class Habit {
        RefusesInVersion3,
        HangsUp,
        RefusesSubscriptions,
        Disconnects,
        RetainsEverything
    };

    explicit ScriptedBroker(Habit habit) : m_habit(habit)
    {
        m_server.listen(QHostAddress::LocalHost);
        QObject::connect(&m_server, &QTcpServer::newConnection, &m_server, [this] {
            QTcpSocket *client = m_server.nextPendingConnection();
            QObject::connect(client, &QTcpSocket::readyRead, client,
                             [this, client, bytes = QByteArray()]() mutable {
                                 serve(*client, bytes += client->readAll());
                             });
        });
    }

    QString url() const { return u"mqtt://127.0.0.1:%1"_s.arg(m_server.serverPort()); }

private:
    /// Takes the whole packets off the front. None is over 16 kB.
    void serve(QTcpSocket &client, QByteArray &bytes) const
    {
        while (bytes.size() >= 2) {
            const bool isLong = byteAt(bytes, 1) >= 0x80;
            const qsizetype start = isLong ? 3 : 2;
            if (bytes.size() < start)
                return;
            const qsizetype end =
                start + byteAt(bytes, 1) % 0x80 + (isLong ? 0x80 * byteAt(bytes, 2) : 0);
            if (bytes.size() < end)
                return;
            answer(client, bytes.first(end), bytes.sliced(start, end - start));
            bytes.remove(0, end);
        }
    }

    void answer(QTcpSocket &client, const QByteArray &packet, const QByteArray &body) const
    {
        const quint8 type = byteAt(packet, 0);
        if (type == 0x10 && m_habit == Habit::HangsUp)
            client.disconnectFromHost();
        else if (type == 0x10)
            client.write(
                hex(m_habit == Habit::RefusesInVersion3 ? "20 02 00 01" : "20 03 00 00 00"));
        else if (type == 0x82 && m_habit == Habit::Disconnects)
            client.write(hex("E0 02 97 00"));
        else if (type == 0x82)
            client.write(hex("90 04") + body.first(2)
                         + hex(m_habit == Habit::RefusesSubscriptions ? "00 87" : "00 00"));
        else if (type == 0x32 || type == 0x33)
            client.write(hex("40 02") + body.sliced(2 + byteAt(body, 1), 2));
        else if (type == 0x30 && m_habit == Habit::RetainsEverything)
            client.write(hex("31") + packet.sliced(1));
    }

    Habit m_habit;
    QTcpServer m_server;
};

class MqttBrokers : public QObject
{
    Q_OBJECT

    static QString troubleOf(MqttRig &rig, const MqttConfig &config, const QString &words)
    {
        std::ignore = rig.finish(rig.bridge->configure(config));
        rig.soon([&] { return rig.bridge->status().trouble.contains(words); }, 50ms);
        return rig.bridge->status().trouble;
    }

private slots:
    void ourOwnWriteToAMuteBoardPublishesNoNull()
    {
        MqttRig rig(u"lcus"_s, {{u"kind"_s, u"mute"_s}, {u"relays"_s, u"1"_s}});
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.turnOn();
        QCOMPARE(rig.command(u"bench/relay/1"_s, "off"), u"0: ");
        QVERIFY(rig.hears(uR"("value":"off")"_s));
        QCOMPARE(rig.heard().filter(u"null"_s), QStringList());
    }

    void aMasterThatHasGivenWayKeepsItsSwitches()
    {
        MqttRig rig(u"loxone-extension"_s);
        rig.turnOn();
        rig.inject("T1060600580000000000000000\r");
        rig.forget();
        VERIFY_OK(rig.rename(0, u"Pump"_s));
        QVERIFY(rig.hears(u"switch/relaydeck_shed-3f2a/bench_relay_1/config {"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "on"), u"Another master");
        QCOMPARE(rig.heard().filter(u"(null)"_s), QStringList());
    }

    void theTestFindsWhatStopsTheBridge_data()
    {
        QTest::addColumn<QString>("lines");
        QTest::addColumn<QString>("words");
        QTest::newRow("no retain") << "retain_available false" << "retains no messages";
        QTest::newRow("no discovery") << "acl_file ACL" << "homeassistant/#";
        QTest::newRow("small packets") << "max_packet_size 400" << "raise its limit on packets";
    }
    void theTestFindsWhatStopsTheBridge()
    {
        QFETCH(QString, lines);
        QFETCH(QString, words);
        const QTemporaryDir folder;
        lines.replace(u"ACL"_s, put(folder.filePath(u"acl"_s), "topic readwrite relaydeck/#\n"));
        MqttRig rig(u"k8090"_s, {}, u"allow_anonymous true\n"_s + lines);
        MqttConfig readOnly = rig.config();
        readOnly.isReadOnly = true;
        VERIFY_CONTAINS(rig.verdictOfTest(rig.config()), words);
        VERIFY_CONTAINS(rig.verdictOfTest(readOnly), words);
        VERIFY_CONTAINS(troubleOf(rig, rig.config(), words), words);
    }

    void theTestLeavesNothingOnTheBroker()
    {
        MqttRig rig;
        QCOMPARE(rig.verdictOfTest(rig.config()), u"ok");
        rig.listen();
        QCOMPARE(rig.heard().filter(u"shed-3f2a"_s) + rig.heard().filter(u"~"_s), QStringList());
    }

    void threeDropsWithAReasonAreNotBlamedOnTheNode()
    {
        MqttRig rig(u"k8090"_s, {}, u"allow_anonymous true\nmax_packet_size 400"_s);
        const QString trouble = troubleOf(rig, rig.config(), u"three times"_s);
        VERIFY_CONTAINS(trouble, u"2 kB or more. The broker dropped the bridge three times");
        QVERIFY(!trouble.contains(u"node"));
    }

    void whatAnOddBrokerSaysIsPassedOn_data()
    {
        using enum ScriptedBroker::Habit;
        QTest::addColumn<ScriptedBroker::Habit>("habit");
        QTest::addColumn<QString>("words");
        QTest::newRow("3.1.1, refusing") << RefusesInVersion3 << "MQTT 5";
        QTest::newRow("3.1.1, hanging up") << HangsUp << "MQTT 5";
        QTest::newRow("SUBACK") << RefusesSubscriptions << "forbids some of its messages";
        QTest::newRow("DISCONNECT") << Disconnects << "Quota exceeded";
        QTest::newRow("all retained") << RetainsEverything << "marks live messages as retained";
    }
    void whatAnOddBrokerSaysIsPassedOn()
    {
        QFETCH(ScriptedBroker::Habit, habit);
        QFETCH(QString, words);
        const ScriptedBroker broker(habit);
        MqttRig rig;
        MqttConfig config = rig.config();
        config.url = broker.url();
        VERIFY_CONTAINS(rig.verdictOfTest(config), words);
        VERIFY_CONTAINS(troubleOf(rig, config, words), words);
    }

    void onlineExpiresUnlessItIsRenewed()
    {
        MqttRig rig;
        rig.turnOn();
        Program reader(u"/usr/bin/mosquitto_sub"_s,
                       {u"-p"_s, QString::number(rig.broker.port), u"-V"_s, u"5"_s, u"-C"_s, u"1"_s,
                        u"-F"_s, u"%E"_s, u"-t"_s, rig.root + u"/status"_s});
        QCOMPARE(reader.finish(), 0);
        const int secondsLeft = reader.output().toInt();
        QVERIFY2(secondsLeft > 30 && secondsLeft <= 90, qPrintable(reader.output()));
        rig.forget();
        rig.wait(31s);
        QVERIFY(rig.hears(u"~/status online"_s, 0ms));
    }

    void payloadsAreTakenAsProgramsPrintThem()
    {
        MqttRig rig(u"loxone-extension"_s);
        VERIFY_OK(rig.run(u"all-off"_s));
        rig.turnOn();
        for (const char *payload : {"true", "False", "1", "0"})
            QCOMPARE(rig.command(u"bench/relay/1"_s, payload), u"0: ");
        for (const char *payload : {"7.5E0", "1e-05"})
            QCOMPARE(rig.command(u"bench/analog-out/1"_s, payload), u"0: ");
        for (const char *payload : {"nan", "inf", "1e300", "-1"})
            VERIFY_CONTAINS(rig.command(u"bench/analog-out/1"_s, payload), u"2: ");
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "2"), u"2: ");
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off,relay 1 on,relay 1 off,"
                                          u"analog-out 1 7.50,analog-out 1 0.00");
    }

    void aMovedWorkspaceSaysSoAndKeepsItsNode_data()
    {
        QTest::addColumn<QString>("path");
        QTest::newRow("renamed") << "barn.json";
        QTest::newRow("moved") << "elsewhere/shed.json";
    }
    void aMovedWorkspaceSaysSoAndKeepsItsNode()
    {
        QFETCH(QString, path);
        const QTemporaryDir home;
        const QString said = runShell(uR"(export XDG_CONFIG_HOME=$PWD/config; mkdir elsewhere
            cli() { relaydeck-cli --workspace "$@"; }
            cli shed.json add Bench --type k8090 --port sim
            cli shed.json mqtt set mqtt://hub.invalid --node shed >/dev/null
            cp shed.json %1; cli %1 mqtt status
            rm shed.json; cli %1 mqtt status
            cli %1 mqtt set mqtt://hub.invalid --json; ls config/relaydeck/mqtt | wc -l)"_s.arg(
                                          path),
                                      home.path());
        const QStringList lines = said.split(u'\n', Qt::SkipEmptyParts);
        QVERIFY2(lines.size() == 4, qPrintable(said));
        QCOMPARE(lines[0], u"The MQTT bridge is off.");
        VERIFY_CONTAINS(lines[1], u"shed.json, which is gone");
        VERIFY_CONTAINS(lines[2], uR"("node":"shed")");
        QCOMPARE(lines[3], u"1");
    }

    void aProgramEndsWhileItsBridgeIsStillConnecting()
    {
        // With its backlog full, a listener leaves further connections hanging.
        Program listener(u"/usr/bin/python3"_s, {u"-uc"_s, uR"(import socket, sys
server = socket.create_server(("127.0.0.1", 0), backlog=0)
filler = socket.create_connection(server.getsockname())
print(server.getsockname()[1]); sys.stdin.read())"_s});
        QVERIFY(listener.waitForOutput(u"\n"_s));
        const QTemporaryDir home;
        VERIFY_CONTAINS(runShell(uR"(export XDG_CONFIG_HOME=$PWD/config
            cli() { relaydeck-cli --workspace w.json "$@"; }
            cli add Bench --type k8090 --port sim; cli mqtt set mqtt://127.0.0.1:%1
            cli serve & until cli mqtt status | grep -q 'is connecting'; do sleep 0.05; done
            cli quit; wait $!; echo "exit $?")"_s.arg(listener.output().trimmed()),
                                 home.path()),
                        u"exit 0");
    }
};

const bool mqttBrokers = registered<MqttBrokers>();

} // namespace
} // namespace relaydeck::test

#include "mqttbrokers.moc"
