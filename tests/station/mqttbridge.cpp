#include "app/mqtt/config.h"
#include "tests/station/mqttrig.h"
#include "tests/support/everytype.h"

#include <QJsonArray>

namespace relaydeck::test {
namespace {

class MqttBridge : public QObject
{
    Q_OBJECT

    /// Why Home Assistant would drop or misread this discovery message; empty if it would not.
    static QString objectionTo(const QString &line)
    {
        const QMap<QString, std::pair<QString, QString>> platforms{
            {u"switch"_s,
             {u"command_topic state_topic"_s,
              u"payload_on payload_off state_on state_off value_template command_template device_class"_s}},
            {u"button"_s, {u"command_topic"_s, u"payload_press command_template device_class"_s}},
            {u"binary_sensor"_s,
             {u"state_topic"_s,
              u"payload_on payload_off value_template device_class off_delay force_update"_s}},
            {u"sensor"_s,
             {u"state_topic"_s,
              u"value_template unit_of_measurement device_class state_class suggested_display_precision options force_update"_s}},
            {u"number"_s,
             {u"command_topic state_topic"_s,
              u"min max step mode unit_of_measurement device_class payload_reset value_template command_template"_s}},
            {u"cover"_s,
             {u"state_topic position_topic position_open position_closed"_s,
              u"value_template position_template command_topic set_position_topic payload_open payload_close payload_stop"_s}},
            {u"scene"_s, {u"command_topic payload_on"_s, {}}}};
        const auto strays = [](const QJsonObject &object, const QString &required,
                               const QString &allowed) {
            QStringList faults;
            for (const QString &key : required.split(u' ') + object.keys()) {
                if (!(required + u' ' + allowed).split(u' ').contains(key) || !object.contains(key)
                    || object[key].isNull())
                    faults.append(key);
            }
            return faults.join(u' ');
        };
        const auto match =
            QRegularExpression(uR"(^homeassistant/(\w+)/[\w-]+/[\w-]+/config )"_s).match(line);
        if (!platforms.contains(match.captured(1)))
            return u"topic"_s;
        const QJsonObject keys = MqttRig::jsonOf(line);
        const auto [required, allowed] = platforms.value(match.captured(1));
        const QMap<QString, QString> units{{u"voltage"_s, u"V"_s},
                                           {u"current"_s, u"mA"_s},
                                           {u"frequency"_s, u"Hz"_s},
                                           {u"temperature"_s, u"°C"_s}};
        const bool fitsClass = !keys.contains(u"device_class")
                               || units.value(keys[u"device_class"].toString())
                                      == keys[u"unit_of_measurement"].toString();
        return strays(
                   keys,
                   required + u" ~ name unique_id device origin availability availability_mode"_s,
                   allowed
                       + u" qos encoding icon entity_category enabled_by_default json_attributes_topic json_attributes_template default_entity_id"_s)
               + strays(
                   keys[u"device"].toObject(), u"identifiers name"_s,
                   u"manufacturer model model_id sw_version hw_version serial_number via_device connections suggested_area configuration_url"_s)
               + strays(keys[u"origin"].toObject(), u"name"_s, u"sw_version support_url"_s)
               + (keys[u"availability_mode"] == u"all"_s && fitsClass
                          && keys[u"step"].toDouble(1) >= 0.001
                      ? QString()
                      : u"values"_s);
    }

private slots:
    void everyDiscoveryMessageHasOnlyKnownKeys_data()
    {
        QTest::addColumn<bool>("isReadOnly");
        QTest::addColumn<QString>("platforms");
        QTest::newRow("with commands")
            << false << "binary_sensor button cover number scene sensor switch";
        QTest::newRow("read-only") << true << "binary_sensor cover sensor";
    }
    void everyDiscoveryMessageHasOnlyKnownKeys()
    {
        QFETCH(bool, isReadOnly);
        QFETCH(QString, platforms);
        MqttRig rig;
        WorkspaceConfig demo = everyTypeConfig();
        demo.automation.controllers = {
            {u"Refill"_s, u"Bench/8"_s, {u"analog \"Plant room/1\" below 2V until 8V"_s}}};
        VERIFY_OK(rig.station.store().replace(demo));
        rig.clock.advance(1s); // The demo's boards open once the rig's own has closed.
        VERIFY_OK(rig.add(
            {u"Valves"_s, u"modbus"_s, simulatedPort, {{u"model"_s, u"waveshare-analog-out"_s}}}));
        rig.clock.advance(5s);
        VERIFY_OK(rig.run(u"config input.4.mode frequency --board \"Plant room\""_s));
        MqttConfig config = rig.config();
        config.isReadOnly = isReadOnly;
        rig.turnOn(config);
        QStringList found;
        QSet<QString> ids;
        const QStringList entities = rig.heard().filter(u"homeassistant/"_s);
        for (const QString &line : entities) {
            QVERIFY2(objectionTo(line).isEmpty(), qPrintable(objectionTo(line) + u" in "_s + line));
            const QJsonObject keys = MqttRig::jsonOf(line);
            QVERIFY(
                !keys.contains(u"state_topic")
                || !rig.heard()
                        .filter(QRegularExpression(u'^' + keys[u"state_topic"].toString() + u' '))
                        .isEmpty());
            for (const QStringView key : {u"command_topic", u"set_position_topic"})
                QVERIFY2(!keys.contains(key) || keys[key].toString().startsWith(u"~/set/"),
                         qPrintable(line));
            ids.insert(keys[u"unique_id"].toString());
            found.append(line.section(u'/', 1, 1));
        }
        found.sort();
        found.removeDuplicates();
        QCOMPARE(found.join(u' '), platforms);
        QCOMPARE(ids.size(), entities.size());
        QCOMPARE(entities.filter(u"/controller-"_s).size(), isReadOnly ? 4 : 5);
        QCOMPARE(entities.filter(u"_frequency_"_s).size(), 2); // The demo counts on input 12.
        QCOMPARE(objectionTo(QString(entities.first())
                                 .replace(u"\"origin\""_s, u"\"optimistic\":true,\"origin\""_s)),
                 u"optimistic");
        VERIFY_CONTAINS(rig.command(u"valves/analog-out/1"_s, "12"),
                        isReadOnly ? u"4: This bridge is read-only" : u"0: ");
    }

    void aSwitchIsAnnouncedUnderItsNameAndKeepsItsIdThroughARename()
    {
        MqttRig rig;
        rig.turnOn();
        rig.forget();
        VERIFY_OK(rig.rename(0, u"Pump"_s));
        QVERIFY(rig.hears(u"switch/relaydeck_shed-3f2a/bench_relay_1/config"_s));
        QCOMPARE(MqttRig::jsonOf(rig.heard().filter(u"bench_relay_1/"_s).first()),
                 MqttRig::jsonOf(uR"( {"~": "relaydeck/shed-3f2a", "name": "Pump",
            "unique_id": "relaydeck_shed-3f2a_bench_relay_1", "origin": {"name": "Relaydeck"}, "command_topic": "~/set/bench/relay/1",
            "payload_on": "on", "payload_off": "off", "state_topic": "~/bench/relay/1", "value_template": "{{ value_json.value }}",
            "json_attributes_topic": "~/bench/relay/1", "availability": [{"topic": "~/status"}, {"topic": "~/bench/status"}], "availability_mode": "all",
            "device": {"identifiers": ["relaydeck_shed-3f2a_bench"], "name": "Bench", "model": "Velleman K8090", "via_device": "relaydeck_shed-3f2a"}})"_s));
    }

    void aControllerGivesItsStateAndTakesLevelsAndAuto()
    {
        MqttRig rig(u"modbus"_s, {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                                  {u"relays"_s, u"4"_s}});
        rig.control(u"analog 1 19"_s);
        rig.clock.advance(2s);
        VERIFY_OK(rig.edit(
            edit::PutController{{}, {u"Warm"_s, u"1"_s, {u"analog 1 below 18°C until 22°C"_s}}}));
        rig.turnOn();
        QVERIFY(rig.hears(uR"(~/controller/warm/state {"level":18,"reason":"Off until )"_s));
        VERIFY_CONTAINS(rig.command(u"controller/warm/level"_s, "23"), u"2: ");
        VERIFY_CONTAINS(rig.command(u"controller/warm/level"_s, "warm"), u"2: ");
        VERIFY_CONTAINS(rig.command(u"controller/warm/level"_s, "20", true), u"4: ");
        QCOMPARE(rig.switches, QStringList());
        VERIFY_CONTAINS(rig.command(u"controller/warm/level"_s, "19.5"), u"0: ");
        QVERIFY(rig.hears(uR"("state":"on","until":22})"_s));
        VERIFY_CONTAINS(rig.command(u"bench/relay/1"_s, "off"), u"0: ");
        QVERIFY(rig.hears(uR"({"level":19.5,"reason":"Off over MQTT until )"_s));
        VERIFY_CONTAINS(rig.command(u"controller/warm/auto"_s, "auto"), u"0: ");
        QVERIFY(rig.soon([&rig] { return rig.switches.size() == 3; }));

        VERIFY_OK(rig.edit(edit::Remove{ItemKind::Controller, u"Warm"_s}));
        QVERIFY(rig.hears(u"~/controller/warm/state (null)"_s));
        rig.listen();
        QCOMPARE(rig.heard().filter(u"warm"_s), {u"~/set/controller/warm/level 20"_s});
    }

    void aBlindIsACoverWhoseEndsAreTheOtherWayRound()
    {
        MqttRig rig;
        VERIFY_OK(rig.edit(edit::Put<Blind>{{}, {u"Shade"_s, u"1"_s, u"2"_s, 2s}}));
        rig.turnOn();
        QVERIFY(rig.hears(uR"(~/blind/shade/state {"position":null,"state":null})"_s));
        VERIFY_CONTAINS(rig.heard().filter(u"/cover/"_s).value(0),
                        uR"("position_closed":100,"position_open":0,)");
        VERIFY_CONTAINS(rig.command(u"blind/shade/move"_s, "101"), u"2: ");
        VERIFY_CONTAINS(rig.command(u"blind/shade/move"_s, "down", true), u"4: ");
        QCOMPARE(rig.switches, QStringList());
        rig.publish(u"~/set/blind/shade/move"_s, "75");
        QVERIFY(rig.soon([&rig] { return rig.switches.size() == 4; }, 20ms));
        QVERIFY(rig.hears(uR"({"position":null,"state":"closing"})"_s));
        QVERIFY(rig.hears(uR"({"position":75,"state":"open"})"_s));
        VERIFY_OK(rig.edit(edit::RemoveBlind{u"Shade"_s}));
        QVERIFY(rig.hears(u"~/blind/shade/state (null)"_s));
    }

    void anAlarmItsEndAndItsAcknowledgementArePublished()
    {
        MqttRig rig;
        rig.turnOn();
        rig.control(u"unplug"_s);
        rig.wait(63s);
        QVERIFY(rig.hears(
            uR"(~/alarm {"acknowledged":false,"active":true,"count":1,"id":1,"kind":"offline")"_s));
        QVERIFY(rig.hears(uR"(~/alarms {"active":1,"listed":1,"text":)"_s));
        VERIFY_CONTAINS(rig.command(u"acknowledge"_s, "some"), u"2: ");
        QCOMPARE(rig.command(u"acknowledge"_s, "1"), u"0: ");
        rig.control(u"replug"_s);
        QVERIFY(rig.hears(uR"(~/alarm {"acknowledged":true,"active":false)"_s, 50ms));
        QVERIFY(rig.hears(uR"(~/alarms {"active":0,"listed":0,)"_s));
    }

    void aNewNodeNameLeavesNoGhosts_data()
    {
        QTest::addColumn<bool>("isOn");
        QTest::newRow("while it is on") << true;
        QTest::newRow("while it is off") << false;
    }
    void aNewNodeNameLeavesNoGhosts()
    {
        QFETCH(bool, isOn);
        MqttRig rig;
        rig.turnOn();
        MqttConfig config = rig.config();
        config.isOn = isOn;
        VERIFY_OK(rig.finish(rig.bridge->configure(config)));
        config.isOn = true;
        config.node = u"Barn"_s;
        rig.bridge->configure(config);
        QVERIFY(rig.hears(u"relaydeck/barn/status online"_s));
        rig.listen();
        QCOMPARE(rig.heard().filter(QRegularExpression(u"^~|shed-3f2a"_s)), QStringList());
    }

    void ghostsOnABrokerThatIsDownAreNamed()
    {
        MqttRig rig;
        rig.turnOn();
        rig.broker.stop();
        MqttConfig config = rig.config();
        config.node = u"barn"_s;
        VERIFY_CONTAINS(remarkOf(rig.finish(rig.bridge->configure(config))),
                        u"node shed-3f2a are still on");
    }

    void aBoardIsAnnouncedOnlyOnceItHasAnswered()
    {
        MqttRig rig;
        VERIFY_OK(rig.add({u"Away"_s, u"lcus"_s, rig.folder.filePath(u"unplugged"_s)}));
        rig.turnOn();
        rig.wait(2s);
        rig.listen();
        QCOMPARE(rig.heard().filter(u"away"_s), {u"~/away/status offline"_s});
    }

    void aDeadBrokerSlowsAndSwitchesNothing()
    {
        MqttRig rig;
        rig.turnOn();
        rig.forget();
        rig.publish(u"~/set/bench/relay/1"_s, "pulse 10500ms");
        QVERIFY(rig.hears(uR"("value":"on")"_s));
        rig.broker.stop();
        QVERIFY(rig.soon([&] { return rig.bridge->status().trouble.contains(u"refused"); }, 20ms));
        VERIFY_OK(rig.run(u"on 2"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"1, 2");
        rig.wait(11s);
        QCOMPARE(rig.simulator.relays().toText(), u"2");
    }

    void aBrokersRulesAreNamed()
    {
        const QTemporaryDir folder;
        MqttRig rig(u"k8090"_s, {},
                    u"allow_anonymous true\nacl_file "_s
                        + put(folder.filePath(u"acl"_s), "topic write relaydeck/#\n"));
        VERIFY_CONTAINS(rig.verdictOfTest(rig.config()), u"1: The broker forbids some");
        VERIFY_OK(rig.finish(rig.bridge->configure(rig.config())));
        QVERIFY(rig.soon([&] {
            return rig.bridge->status().trouble.contains(u"forbids some of its messages");
        }));
    }

    void aBrokerThatPassesOnNoCommandsIsNamed()
    {
        const QTemporaryDir folder;
        MqttRig rig(u"k8090"_s, {},
                    u"allow_anonymous true\nacl_file "_s
                        + put(folder.filePath(u"acl"_s), "topic write #\n"));
        VERIFY_CONTAINS(rig.verdictOfTest(rig.config()), u"1: The broker passes on no commands");
    }

    void tlsChecksTheCertificateAndNeverFallsBackToPlainText()
    {
        const QTemporaryDir folder;
        runShell(u"for name in right other; do openssl req -x509 -newkey ec -pkeyopt "
                 u"ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=localhost "
                 u"-addext subjectAltName=DNS:localhost -keyout $name.key -out $name.pem; done"_s,
                 folder.path());
        MqttRig rig(u"k8090"_s, {},
                    u"allow_anonymous true\ncertfile %1/right.pem\nkeyfile %1/right.key"_s.arg(
                        folder.path()));
        const auto over = [&](const QString &host, quint16 port, const QString &authority) {
            return rig.verdictOfTest(
                {.url = u"mqtts://%1:%2"_s.arg(host).arg(port),
                 .caFile = authority.isEmpty() ? authority : folder.filePath(authority)});
        };
        QCOMPARE(over(u"localhost"_s, rig.broker.port, u"right.pem"_s), u"ok");
        VERIFY_CONTAINS(over(u"localhost"_s, rig.broker.port, u"other.pem"_s),
                        u"3: TLS has failed");
        VERIFY_CONTAINS(over(u"localhost"_s, rig.broker.port, {}), u"3: TLS has failed");
        VERIFY_CONTAINS(over(u"127.0.0.1"_s, rig.broker.port, u"right.pem"_s),
                        u"3: TLS has failed");
        VERIFY_CONTAINS(rig.verdictOfTest(rig.config()), u"mqtts://");
        Mosquitto plain;
        plain.start();
        VERIFY_CONTAINS(over(u"localhost"_s, plain.port, u"missing.pem"_s),
                        u"cannot read the CA file");
        VERIFY_CONTAINS(over(u"localhost"_s, plain.port, {}), u"3: ");
    }

    void itIsOffUntilItIsTurnedOnAndBadSettingsChangeNothing()
    {
        MqttRig rig;
        rig.clock.advance(1s);
        QCOMPARE(rig.bridge->status().state, MqttStatus::State::Off);
        for (const MqttConfig &bad :
             {MqttConfig{true, u"hub.local"_s},
              {true, u"http://hub"_s},
              {true, u"mqtt://hub/topic"_s},
              {true, u"mqtt://hub:0"_s},
              {.isOn = true, .url = u"mqtt://hub"_s, .caFile = u"/ca.pem"_s},
              {.isOn = true, .url = u"mqtt://hub"_s, .node = u"a/#"_s},
              {.isOn = true, .url = u"mqtt://hub"_s, .birthTopic = u"#"_s},
              {.isOn = true, .url = u"mqtt://hub"_s, .password = u"x"_s}})
            VERIFY_FAILS(rig.finish(rig.bridge->configure(bad)), 2, u"");
        QVERIFY(!QFile::exists(mqtt::configFileOf(rig.station.store().path()).path()));
    }

    void settingsOfVersion1AreReadAndDamagedOnesNamed()
    {
        const PrivateFile file = mqtt::configFileOf(u"/sample/shed.json"_s);
        QDir().mkpath(QFileInfo(file.path()).path());
        put(file.path(), sample(u"mqtt-1.json"_s).toUtf8());
        const MqttConfig config = *mqtt::readConfig(file);
        QCOMPARE(config, (MqttConfig{true, u"mqtts://hub.local"_s, u"shed"_s, u"example"_s,
                                     u"/etc/ssl/hub.pem"_s, u"shed-3f2a"_s, true}));
        put(file.path(), QByteArray(R"({"version": 1, "password": "exa")").chopped(1));
        VERIFY_FAILS(mqtt::readConfig(file), 2, u"is damaged");
    }
};

const bool mqttBridge = registered<MqttBridge>();

} // namespace
} // namespace relaydeck::test

#include "mqttbridge.moc"
