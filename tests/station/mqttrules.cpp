#include "app/mqtt/config.h"
#include "tests/station/mqttrig.h"

namespace relaydeck::test {
namespace {

class MqttRules : public QObject
{
    Q_OBJECT

private slots:
    void aCommandTakesTheGuardsPathAndItsStateFollows()
    {
        MqttRig rig;
        rig.setPreferences(ChannelId::relay(1), {.locked = true});
        rig.use({.scenes = {{u"Night"_s, {{u"Bench"_s, u"4"_s, {}, u"4"_s}}}}});
        rig.turnOn();
        QCOMPARE(rig.command(u"bench/relay/1"_s, " ON\n"), u"0: ");
        QVERIFY(rig.hears(
            uR"(~/bench/relay/1 {"cause":"mqtt","certainty":"confirmed","value":"on"})"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/2"_s, "on"), u"4: ");
        QCOMPARE(rig.command(u"bench/relay/3"_s, "pulse 2s"), u"0: ");
        QCOMPARE(rig.command(u"scene/night"_s, "apply"), u"0: ");
        QCOMPARE(rig.command(u"all-off"_s, "all-off"), u"0: ");
        QCOMPARE(rig.events.filter(u" on "_s).join(u','),
                 u"relay 1 on mqtt,relay 3 on mqtt,relay 4 on mqtt");
        QCOMPARE(rig.simulator.relays().toText(), u"none");
    }

    void rule1ARetainedCommandIsRefusedAndReported()
    {
        MqttRig rig;
        rig.publish(u"~/set/bench/relay/1"_s, "on", true);
        rig.turnOn();
        VERIFY_CONTAINS(rig.nextResult(), u"4: A retained command");
        VERIFY_CONTAINS(rig.bridge->status().trouble, u"set/bench/relay/1");
        VERIFY_CONTAINS(rig.command(u"bench/relay/2"_s, "on", true), u"4: A retained command");
        QCOMPARE(rig.switches, QStringList());
    }

    void rule2NothingIsQueuedThroughAnOutage()
    {
        MqttRig rig;
        rig.turnOn();
        rig.bridge.reset();
        rig.publish(u"~/set/bench/relay/1"_s, "on");
        rig.forget();
        rig.startBridge();
        QVERIFY(rig.hears(u"~/status online"_s));
        rig.control(u"unplug"_s);
        QVERIFY(rig.hears(u"~/bench/status offline"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/2"_s, "on"), u"3: ");
        rig.control(u"replug"_s);
        QVERIFY(rig.hears(u"~/bench/status online"_s, 50ms));
        QCOMPARE(rig.switches, QStringList());
    }

    void rule3ACommandThatWaitedThroughASleepIsRefused()
    {
        MqttRig rig;
        rig.turnOn();
        rig.forget();
        rig.publish(u"~/set/bench/relay/1"_s, "on");
        rig.clock.suspend(14s);
        VERIFY_CONTAINS(rig.nextResult(), u"4: This command may have waited");
        rig.wait(1s);
        QCOMPARE(rig.command(u"bench/relay/2"_s, "on"), u"0: ");
        QCOMPARE(rig.switches, {u"relay 2 on"_s});
    }

    void anOffHasNoAgeLimitAndWaitsForItsBoard()
    {
        MqttRig rig;
        VERIFY_OK(rig.run(u"on 1, 2"_s));
        rig.turnOn();
        rig.forget();
        rig.publish(u"~/set/bench/relay/1"_s, "off");
        rig.clock.suspend(14s);
        QCOMPARE(rig.nextResult(), u"0: ");
        rig.control(u"unplug"_s);
        QVERIFY(rig.hears(u"~/bench/status offline"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/2"_s, "off"), u"3: ");
        rig.control(u"replug"_s);
        QVERIFY(rig.soon([&rig] { return rig.simulator.relays().none(); }, 50ms));
    }

    void waitingCommandsForOneRelayReplaceEachOther()
    {
        MqttRig rig(u"lcus"_s, {{u"relays"_s, u"4"_s}});
        rig.turnOn();
        rig.start(u"pulse 1 2s"_s);
        rig.wait(500ms);
        rig.forget();
        QProcess publisher;
        publisher.start(u"mosquitto_pub"_s, {u"-p"_s, QString::number(rig.broker.port), u"-l"_s,
                                             u"-t"_s, rig.root + u"/set/bench/relay/2"_s});
        publisher.write(QByteArray("off\non\n").repeated(50));
        publisher.closeWriteChannel();
        QVERIFY(publisher.waitForFinished());
        // The clock stands still, so only commands that were replaced can have a result.
        QVERIFY(rig.soon([&rig] { return rig.heard().filter(u"~/result"_s).size() >= 97; }, 0ms));
        rig.wait(2500ms);
        QCOMPARE(rig.simulator.relays().toText(), u"2");
        QCOMPARE(rig.heard().filter(u"~/result"_s).size(), 100);
    }

    void aBadReadingIsPublishedAsNull()
    {
        MqttRig rig(u"modbus"_s, {{u"registers"_s, u"input 1 signed x0.1 in °C"_s}});
        rig.turnOn();
        rig.forget();
        rig.control(u"fault broken-sensor"_s);
        QVERIFY(rig.hears(u"~/bench/analog-in/1"_s, 50ms));
        const QJsonObject published = rig.jsonOf(rig.heard().filter(u"/analog-in/1"_s).first());
        QVERIFY(published[u"value"].isNull());
        QCOMPARE(published[u"reason"].toString(), u"implausible");
    }

    void rule4ThereIsNoToggleAndEachCommandComesOnce()
    {
        MqttRig rig;
        rig.turnOn();
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "toggle"), u"2: ");
        QCOMPARE(rig.command(u"bench/relay/1"_s, "pulse 100ms"), u"0: ");
        rig.wait(3s);
        QCOMPARE(rig.heard().filter(u"~/result"_s).size(), 1);
        QCOMPARE(rig.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void rule5ATypoOrAnEmptyPayloadSwitchesNothing()
    {
        MqttRig rig;
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.turnOn();
        rig.publish(u"~/set/bench/relay/1"_s, {}, true);
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "of"), u"2: The payload must be");
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "off" + QByteArray(254, ' ')),
                        u"2: The payload is too long");
        for (const auto &[topic, payload] : {std::pair("bench/relay/1", "off now"),
                                             {"bench/relay/01", "off"},
                                             {"bench/relay/9", "off"},
                                             {"bench/relay/1/x", "off"},
                                             {"nobody/relay/1", "off"},
                                             {"all-off", "no"},
                                             {"scene/day", "apply"},
                                             {"bench/relay/1", "pulse 0"}})
            VERIFY_CONTAINS(rig.command(QString::fromLatin1(topic), payload), u"2: ");
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void rule6TwoClientsOfOneIdStopThrowingEachOtherOut()
    {
        MqttRig rig;
        rig.turnOn();
        for (int drop = 1; drop <= 3; ++drop) {
            QVERIFY(rig.soon(
                [&] { return rig.bridge->status().state == MqttStatus::State::Connected; }, 100ms));
            rig.login = {u"-i"_s, u"relaydeck-shed-3f2a"_s};
            rig.publish(u"rival"_s, "here");
            QVERIFY(
                rig.soon([&] { return rig.bridge->status().state == MqttStatus::State::Failed; }));
        }
        VERIFY_CONTAINS(rig.bridge->status().trouble, u"Another station may have the node name");
        rig.clock.advance(55s);
        QTest::qWait(100);
        QCOMPARE(rig.bridge->status().state, MqttStatus::State::Failed);
        QVERIFY(rig.soon([&] { return rig.bridge->status().state == MqttStatus::State::Connected; },
                         500ms));

        rig.bridge->setRunning(false);
        QCOMPARE(rig.bridge->status().state, MqttStatus::State::Idle);
    }

    void rule7TheNodeIsInEveryIdAndOutsideTheWorkspace()
    {
        MqttRig rig;
        rig.turnOn();
        const QStringList entities = rig.heard().filter(u"homeassistant/"_s);
        QCOMPARE(entities.size(), 8 + 8 + 8 + 3);
        for (const QString &line : entities) {
            const QJsonObject keys = MqttRig::jsonOf(line);
            QVERIFY(line.section(u'/', 2, 2) == u"relaydeck_shed-3f2a"
                    && keys[u"unique_id"].toString().startsWith(u"relaydeck_shed-3f2a_")
                    && keys[u"device"][u"identifiers"][0].toString().startsWith(
                        u"relaydeck_shed-3f2a"));
        }
        QVERIFY(!contentsOf(rig.station.store().path()).contains("shed-3f2a"));
        const MqttConfig ofACopy =
            *mqtt::readConfig(mqtt::configFileOf(rig.folder.filePath(u"copy.json"_s)));
        QVERIFY(!ofACopy.isOn
                && ofACopy.node.contains(QRegularExpression(u"^[a-z0-9-]+-[0-9a-f]{8}$"_s)));
    }

    void rule8WhatIsGoneIsClearedAndNothingElse()
    {
        MqttRig rig;
        VERIFY_OK(rig.add({u"Old"_s, u"relay55"_s, simulatedPort}));
        rig.turnOn();
        QVERIFY(rig.hears(u"~/old/status online"_s));
        const QString foreign = u"homeassistant/switch/relaydeck_other/old_relay_1/config"_s;
        rig.publish(foreign, "{}", true);
        rig.bridge.reset();
        QVERIFY(rig.hears(u"~/status offline"_s));
        QCOMPARE(rig.heard().filter(u"(null)"_s), QStringList());

        VERIFY_OK(rig.edit(edit::RemoveBoard{u"old"_s}));
        rig.startBridge();
        QVERIFY(rig.soon([&] { return rig.heard().filter(u"(null)"_s).size() == 8 + 8 + 8 + 1; }));
        rig.listen();
        QCOMPARE(rig.heard().filter(u"old"_s), {foreign + u" {}"_s});
        QCOMPARE(rig.heard().filter(u"/bench_"_s).size(), 24);

        VERIFY_OK(rig.add({u"New"_s, u"relay55"_s, simulatedPort}));
        QVERIFY(rig.hears(u"~/new/status online"_s));
        VERIFY_OK(rig.edit(edit::RemoveBoard{u"new"_s}));
        QVERIFY(rig.hears(u"~/new/status (null)"_s));
    }

    void rule8AnEmptyWorkspaceClearsNothing()
    {
        MqttRig rig;
        rig.turnOn();
        rig.bridge.reset();
        rig.removeBoard();
        rig.forget();
        rig.startBridge();
        QVERIFY(rig.hears(u"~/status online"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "on"), u"no board");
        rig.listen();
        QCOMPARE(rig.heard().filter(u"/bench_"_s).size(), 24);
    }

    void rule9OnlyTheModelsStateIsPublishedAndOnlineComesLast()
    {
        MqttRig rig;
        rig.turnOn();
        const QStringList first = rig.heard();
        const auto lastPlaceOf = [](const QStringList &lines, const QString &start) {
            return lines.lastIndexOf(QRegularExpression(start + u".*"_s));
        };
        QVERIFY(lastPlaceOf(first, u"~/bench/(relay|input)"_s)
                < lastPlaceOf(first, u"~/bench/status online"_s));
        QVERIFY(lastPlaceOf(first, u"~/bench/status online"_s)
                < lastPlaceOf(first, u"~/status online"_s));

        rig.control(u"fault silence"_s);
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "on"), u"3: No answer");
        QVERIFY(rig.hears(
            uR"(~/bench/relay/1 {"cause":"connect","certainty":"stale","value":null})"_s));
        QCOMPARE(rig.heard().filter(uR"("value":"on")"_s), QStringList());
        rig.forget();
        rig.control(u"fault none"_s);
        QVERIFY(rig.hears(u"~/bench/status online"_s, 50ms));
        QCOMPARE(rig.heard()
                     .mid(0, lastPlaceOf(rig.heard(), u"~/bench/status online"_s))
                     .filter(uR"("value":"off")"_s)
                     .size(),
                 8);
    }

    void rule10AllIsPublishedAgainAfterARestartOfTheBrokerOrOfHomeAssistant()
    {
        MqttRig rig;
        rig.turnOn();
        rig.broker.restart();
        rig.listen();
        QVERIFY(rig.hears(u"~/status online"_s, 100ms));
        QCOMPARE(rig.heard().filter(u"/config"_s).size(), 27);
        QCOMPARE(rig.command(u"bench/relay/1"_s, "on"), u"0: ");

        rig.forget();
        rig.publish(u"homeassistant/status"_s, "online");
        QTest::qWait(50);
        rig.wait(490ms);
        QCOMPARE(rig.heard().filter(u"/config"_s).size(), 0);
        rig.wait(1520ms);
        QVERIFY(rig.hears(u"~/status online"_s, 0ms));
        QCOMPARE(rig.heard().filter(u"/config"_s).size(), 27);
        QCOMPARE(rig.heard().filter(u"~/bench/relay/"_s).filter(u"certainty"_s).size(), 8);
    }

    void rule11ReadingsAreThinnedToTheLastAndEdgesAreNot()
    {
        MqttRig rig(u"loxone-extension"_s);
        rig.turnOn();
        rig.forget();
        for (int step = 1; step <= 25; ++step) {
            rig.control(u"analog 1 %1"_s.arg(step / 5.0));
            rig.control(step % 2 == 0 ? u"input 1 off"_s : u"input 1 on"_s);
            rig.wait(200ms);
        }
        QVERIFY(rig.hears(uR"("value":5})"_s, 50ms));
        QVERIFY(rig.events.filter(u"analog-in 1"_s).size() > 20);
        const qsizetype readings = rig.heard().filter(u"~/bench/analog-in/1"_s).size();
        QVERIFY2(readings >= 5 && readings <= 6, qPrintable(QString::number(readings)));
        QCOMPARE(rig.heard().filter(u"~/bench/input/1 "_s).size(), 25);
    }

    void rule12ThePasswordIsOnlyInAFileOfMode600()
    {
        const QTemporaryDir home;
        Mosquitto broker;
        QProcess::execute(
            u"mosquitto_passwd"_s,
            {u"-b"_s, u"-c"_s, broker.folder.filePath(u"users"_s), u"shed"_s, u"s3cret word"_s});
        broker.start(u"password_file FOLDER/users"_s);
        put(home.filePath(u"password"_s), "\xEF\xBB\xBFs3cret word\r\n");
        const QString output =
            runShell(uR"(export HOME=$PWD XDG_CONFIG_HOME=$PWD/config XDG_DATA_HOME=$PWD/data
            relaydeck-cli add Bench --type k8090 --port sim
            relaydeck-cli mqtt set mqtt://shed:s3cret@127.0.0.1; echo "exit $?"
            echo | relaydeck-cli mqtt set %1 --user shed --password-file -; echo "exit $?"
            echo wrong | relaydeck-cli mqtt test %1 --user shed --password-file -; echo "exit $?"
            relaydeck-cli mqtt set %1 --user shed --password-file password --node shed --json; rm password
            relaydeck-cli serve >log 2>&1 &
            until relaydeck-cli mqtt status | grep -q 'is connected'; do sleep 0.05; done
            relaydeck-cli diagnose; relaydeck-cli mqtt status --json; relaydeck-cli history; relaydeck-cli quit; wait; cat log
            grep -rl s3cret . | xargs stat -c "holders: %a"
            relaydeck-cli mqtt set mqtt://elsewhere.invalid --user shed --json)"_s.arg(
                         broker.url()),
                     home.path());
        VERIFY_CONTAINS(output, u"Use --user and --password-file.\nexit 2");
        VERIFY_CONTAINS(output, u"is empty.\nexit 2");
        VERIFY_CONTAINS(output, u"check the user and the password.\nexit 3");
        VERIFY_CONTAINS(output, u"The MQTT bridge is connected to");
        VERIFY_CONTAINS(output, u"holders: 600\n");
        QCOMPARE(output.count(u"holders"), 1);
        VERIFY_CONTAINS(output.section(u"holders"_s, 1), uR"("hasPassword":false)");
        QVERIFY(!output.contains(u"s3cret"));
    }
};

const bool mqttRules = registered<MqttRules>();

} // namespace
} // namespace relaydeck::test

#include "mqttrules.moc"
