#include "app/mqtt/config.h"
#include "app/workspace/workspacefile.h"
#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

#include <QCryptographicHash>
#include <QStandardPaths>

namespace relaydeck::test {

/// The runs, the last-written state and the MQTT settings that an earlier release has left.
class OlderState : public QObject
{
    Q_OBJECT

    /// As if the station had been upgraded, with these rules and this file of runs.
    static void upgrade(Site &site, const QList<Rule> &rules, const QString &runs)
    {
        WorkspaceConfig config = site.serve().workspace().config();
        config.automation.rules = rules;
        site.kill();
        VERIFY_OK(writeWorkspace(site.pathOf(u"w.json"_s), config.toJson()));
        put(site.pathOf(u"w.runs.json"_s), runs.toUtf8());
        site.start();
        site.clock.advance(5s);
    }

    static void leaveLastWritten(Site &site, const QString &address, const QByteArray &contents)
    {
        const BoardConfig board = site.serve().workspace().config().boards.first().config;
        const QString folder =
            QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + u"/last-written/"_s;
        const QByteArray digest =
            QCryptographicHash::hash(u"%1\n%2\n%3"_s.arg(board.type, board.port, address).toUtf8(),
                                     QCryptographicHash::Sha256);
        site.kill();
        QDir().mkpath(folder);
        put(folder + QString::fromLatin1(digest.toHex().left(16)) + u".json"_s, contents);
        site.start();
        site.clock.advance(5s);
    }

    static Result<MqttConfig> readMqtt(const QString &contents)
    {
        const PrivateFile file = mqtt::configFileOf(u"/sample/older.json"_s);
        QDir().mkpath(QFileInfo(file.path()).path());
        put(file.path(), contents.toUtf8());
        Result<MqttConfig> config = mqtt::readConfig(file);
        QFile::remove(file.path());
        return config;
    }

private slots:
    void aTimeForWhichARuleHasFiredDoesNotFireItAgain()
    {
        Site site;
        site.clock.setWallTime(u"2026-03-02T05:29:50Z"_s);
        upgrade(site,
                {{u"Water"_s, u"at 05:30"_s, u"on 1"_s}, {u"Feed"_s, u"at 05:30"_s, u"on 2"_s}},
                sample(u"runs-1.json"_s));
        site.clock.advance(1min);
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
    }

    void onlyRunsOfANewerVersionPauseTheControllers_data()
    {
        QTest::addColumn<QString>("version");
        QTest::addColumn<QString>("relays");
        QTest::newRow("older") << "1" << "1";
        QTest::newRow("newer") << "3" << "none";
    }
    void onlyRunsOfANewerVersionPauseTheControllers()
    {
        QFETCH(QString, version);
        QFETCH(QString, relays);
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        upgrade(
            room, {},
            sample(u"runs-1.json"_s).replace(uR"("version":1)"_s, uR"("version":)"_s + version));
        QCOMPARE(room.relaysOf(u"A"_s), relays);
        room.comeBack();
        QCOMPARE(room.relaysOf(u"A"_s), relays);
    }

    void theRunsOfASequenceOutlastTheFirstSave()
    {
        Site site;
        VERIFY_OK(site.edit(edit::Put<Sequence>{{}, {u"Cycle"_s, u"on 1"_s}}));
        upgrade(site, {{u"Tick"_s, u"every 10s"_s, u"on 2"_s}}, sample(u"runs-1.json"_s));
        site.clock.advance(1min);
        site.restart();
        QVERIFY(contentsOf(site.pathOf(u"w.runs.json"_s)).contains(R"("version":2)"));
        VERIFY_CONTAINS(site.lastRunOf(u"Cycle"_s), u"line 3: No answer.");
    }

    void aLevelThatIsPassedAtTheUpgradeRunsOnceItsRuleIsEnabledAgain()
    {
        HeatedRoom room(2);
        VERIFY_OK(room.run(u"on A/2,3"_s));
        upgrade(room,
                {{u"Frost"_s, u"analog Air below 3°C"_s, u"on Heater"_s},
                 {u"Still"_s, u"analog Air below 3°C"_s, u"off Fan"_s},
                 {u"Limit"_s, u"relay A/3 on for 2s"_s, u"off A/3"_s}},
                sample(u"runs-1.json"_s));
        QCOMPARE(room.relaysOf(u"A"_s), u"2");
        VERIFY_CONTAINS(room.lastRunOf(u"Frost"_s), u"met already");
        for (const bool isEnabled : {false, true})
            VERIFY_OK(room.settled(room.edit(edit::EnableRule{u"Frost"_s, isEnabled})));
        QCOMPARE(room.relaysOf(u"A"_s), u"1, 2");
    }

    void onlyAWholeLastWrittenStateOfItsOwnAddressIsAssumed_data()
    {
        QTest::addColumn<QString>("address");
        QTest::addColumn<QString>("contents");
        QTest::addColumn<QString>("relays");
        const QString stored = sample(u"release-0.2/last-written/221e9f1ed43f24cf.json"_s);
        const auto changed = [&stored](const QString &from, const QString &to) {
            return QString(stored).replace(from, to);
        };
        QTest::newRow("whole") << "5" << stored << "1, 2, 3, 7";
        QTest::newRow("another address") << "1" << stored << "none";
        QTest::newRow("cut off") << "5" << stored.chopped(5) << "none";
        QTest::newRow("newer") << "5" << changed(uR"("version": 1)"_s, uR"("version": 2)"_s)
                               << "none";
        QTest::newRow("with holes") << "5" << changed(u"0,"_s, u"null,"_s) << "none";
    }
    void onlyAWholeLastWrittenStateOfItsOwnAddressIsAssumed()
    {
        QFETCH(QString, address);
        QFETCH(QString, contents);
        QFETCH(QString, relays);
        Site site({{u"A"_s,
                    u"relay55"_s,
                    {{u"kind"_s, u"13h"_s}, {u"address"_s, u"5"_s}},
                    {u"only-13h"_s}}});
        leaveLastWritten(site, address, contents.toUtf8());
        std::ignore = site.run(u"assume last"_s);
        QCOMPARE(bool(site.run(u"on 1"_s)), relays != u"none");
        QCOMPARE(site.relaysOf(u"A"_s), relays);
    }

    void theLastWrittenLevelsAreAssumedToo()
    {
        Site site({{u"A"_s, u"loxone-extension"_s, {{u"address"_s, u"01FF0A00"_s}}}});
        leaveLastWritten(site, u"33491456"_s, R"({"version": 1, "relays": [0, 1, 0, 0, 0, 0, 0, 0],
                                                  "analogOutputs": [0, 7.5, 0, 0]})");
        VERIFY_OK(site.run(u"assume last"_s));
        const Channel &level =
            site.station().boards().find(u"a"_s)->state().channel({ChannelKind::AnalogOutput, 1});
        QCOMPARE(level.value, 7.5);
        QCOMPARE(level.certainty, Certainty::Assumed);
    }

    void mqttKeepsTopicsOfYourOwnAndHasDefaultsForTheRest()
    {
        const Result<MqttConfig> own =
            readMqtt(sample(u"mqtt-1.json"_s).replace(u"homeassistant"_s, u"hub"_s));
        VERIFY_OK(own);
        QCOMPARE(own->discoveryPrefix, u"hub");
        QCOMPARE(own->birthTopic, u"hub/status");
        const Result<MqttConfig> bare =
            readMqtt(u"{\"version\": 1, \"url\": \"mqtt://hub.invalid\", \"node\": \"shed\"}"_s);
        VERIFY_OK(bare);
        QVERIFY(!bare->isOn && !bare->isReadOnly && !bare->password);
        QCOMPARE(bare->discoveryPrefix, u"homeassistant");
        QCOMPARE(bare->birthTopic, u"homeassistant/status");
    }

    void mqttSettingsThatMakeNoSenseAreRefused()
    {
        const auto readWith = [](const QString &from, const QString &to) {
            return readMqtt(sample(u"mqtt-1.json"_s).replace(from, to));
        };
        VERIFY_FAILS(readWith(uR"("version": 1)"_s, uR"("version": 2)"_s), 2, u"newer Relaydeck");
        VERIFY_FAILS(readWith(u"mqtts:"_s, u"mqtt:"_s), 2, u"A CA file is for TLS");
        VERIFY_FAILS(readWith(uR"("readOnly": true)"_s, uR"("readOnly": [])"_s), 2, u"readOnly");
    }
};

const bool olderState = registered<OlderState>();

} // namespace relaydeck::test

#include "olderstate.moc"
