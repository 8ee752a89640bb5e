#include "app/station/alarms/alarmsfile.h"
#include "app/workspace/privatefile.h"
#include "tests/station/heatedroom.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"
#include "tests/support/webserver.h"

#include <QDir>

namespace relaydeck::test {

/// Alarms as states, and their way to real servers and programs.
class Alarming : public QObject
{
    Q_OBJECT

    /// Air raises an alarm below 3 °C.
    struct Watched : HeatedRoom {
        Watched() : HeatedRoom(10)
        {
            std::ignore = edit(edit::SetPreferences{
                u"s"_s, {ChannelKind::AnalogInput, 0}, {.bands = {.alarmBelow = 3}}});
        }
        Outcome sendTo(const QString &url, const QString &name = u"Phone"_s)
        {
            return ask(request::AddTarget{{name, url}});
        }
        /// "band active ×2, incident over acknowledged"
        QString listed()
        {
            clock.advance(2s);
            QStringList all;
            const Result<QList<Alarm>> alarms = ask(request::ReadAlarms());
            for (const Alarm &alarm : *alarms)
                all.append(keyOf(alarm.kind) + (alarm.isActive() ? u" active"_s : u" over"_s)
                           + (alarm.count > 1 ? u" ×%1"_s.arg(alarm.count) : QString())
                           + (alarm.isAcknowledged ? u" acknowledged"_s : QString()));
            return all.join(u", ");
        }
        TargetsReport::Target target() { return ask(request::ReadTargets())->targets.value(0); }
    };

    static QString frost() { return u"Air on S read 2.0 °C, below 3."_s; }

private slots:
    void anAlarmIsListedUntilItHasEndedAndBeenAcknowledged()
    {
        Watched room;
        room.read(2);
        room.comeBack();
        QCOMPARE(room.listed(), u"band active");
        VERIFY_OK(room.ask(request::Acknowledge{1}));
        room.comeBack();
        QCOMPARE(room.listed(), u"band active acknowledged");
        room.read(10);
        QCOMPARE(room.listed(), u"");

        for (const double air : {2, 10, 2, 10})
            room.read(air);
        room.comeBack();
        QCOMPARE(room.listed(), u"band over ×2");
        VERIFY_FAILS(room.ask(request::Acknowledge{1}), 2, u"no alarm 1");
        VERIFY_OK(room.ask(request::Acknowledge{2}));
        QCOMPARE(room.listed(), u"");
    }

    void anAlarmDoesNotEndWhileNobodyCanTell()
    {
        Watched room;
        room.read(2);
        room.tell(u"S"_s, u"unplug"_s);
        room.tell(u"S"_s, u"analog 1 10"_s);
        room.comeBack();
        QCOMPARE(room.listed(), u"band active");
        room.tell(u"S"_s, u"replug"_s, 5s);
        QCOMPARE(room.listed(), u"band over");
    }

    void eachSourceStartsAndEnds_data()
    {
        using Step = std::function<void(Watched &)>;
        QTest::addColumn<Step>("fault");
        QTest::addColumn<Step>("cure");
        QTest::addColumn<QString>("kinds");
        const auto telling = [](const char *board, const char *line) -> Step {
            return [=](Watched &room) { room.tell(QLatin1String(board), QLatin1String(line)); };
        };
        const auto giving = [](const char *line) -> Step {
            return [=](Watched &room) { std::ignore = room.command(QLatin1String(line)); };
        };
        QTest::newRow("a gauge") << telling("S", "fault broken-sensor")
                                 << telling("S", "fault broken-sensor off") << "no-value";
        QTest::newRow("a board") << telling("A", "unplug") << telling("A", "replug") << "offline";
        QTest::newRow("a due off") << Step([](Watched &room) {
            room.begin(u"off Fan --after 200ms"_s);
            room.clock.advance(100ms);
            room.tell(u"A"_s, u"unplug"_s);
        }) << telling("A", "replug")
                                   << "late-off offline";
        QTest::newRow("a blind controller") << Step([](Watched &room) {
            std::ignore = room.keep({u"Warm"_s, u"Heater"_s, {u"input A/8 on"_s}});
        }) << telling("A", "press 8") << "controller-blind";
        QTest::newRow("a controller's board") << Step([](Watched &room) {
            room.tell(u"A"_s, u"unplug"_s);
            std::ignore = room.keep();
        }) << telling("A", "replug") << "controller-stuck offline";
        QTest::newRow("a rule's condition") << Step([](Watched &room) {
            std::ignore = room.add({.name = u"Water"_s,
                                    .when = u"every 1min"_s,
                                    .script = u"on Fan"_s,
                                    .conditions = {u"input A/8 off"_s}});
        }) << telling("A", "press 8") << "no-value";
        QTest::newRow("a rule at rest") << Step([](Watched &room) {
            std::ignore =
                room.add({u"Warm"_s, u"analog Air below 8°C"_s,
                          u"on Heater\nwait-for input Window on --timeout 5s\noff Heater"_s});
            room.read(6);
            room.clock.advance(10s);
            room.comeBack();
        }) << Step([](Watched &room) {
            std::ignore = room.edit(edit::EnableRule{u"Warm"_s, false});
        }) << "rule-failed rule-rests";
        QTest::newRow("a trip") << Step([](Watched &room) {
            std::ignore = room.edit(edit::SetLimit{HeatedRoom::heaterRelay(), 40s});
            std::ignore = room.keep();
        }) << giving("auto Heater")
                                << "tripped";
        QTest::newRow("a broken controller") << Step([](Watched &room) {
            std::ignore = room.keep();
            std::ignore = room.edit(edit::RemoveBoard{u"s"_s});
        }) << Step([](Watched &room) {
            std::ignore = room.edit(edit::Remove{ItemKind::Controller, u"Warm"_s});
        }) << "broken";
    }
    void eachSourceStartsAndEnds()
    {
        using Step = std::function<void(Watched &)>;
        QFETCH(Step, fault);
        QFETCH(Step, cure);
        QFETCH(QString, kinds);
        const auto all = [&kinds](const QString &state) {
            return kinds.split(u' ').join(state + u", "_s) + state;
        };
        Watched room;
        fault(room);
        room.clock.advance(70s);
        QCOMPARE(room.listed(), all(u" active"_s));
        room.comeBack();
        room.clock.advance(70s);
        QCOMPARE(room.listed(), all(u" active"_s));
        cure(room);
        room.clock.advance(10s);
        QCOMPARE(room.listed(), all(u" over"_s));
    }

    void aRuleThatFailsAgainAndAgainIsOneAlarmAndOneMessageAnHour()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url()));
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay()}));
        VERIFY_OK(room.add({u"Dose"_s, u"every 10min"_s, u"on Heater"_s}));
        room.clock.advance(80min);
        QCOMPARE(room.listed(), u"rule-failed active ×8");
        QCOMPARE(server.bodies().filter(u"\"Dose\" failed"_s).size(), 2);
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay(), false}));
        room.clock.advance(10min);
        QCOMPARE(room.listed(), u"rule-failed over ×8");
    }

    void theAlarmOfARuleFollowsItsName()
    {
        Watched room;
        VERIFY_OK(room.edit(edit::SetLocked{HeatedRoom::heaterRelay()}));
        VERIFY_OK(room.add({u"Dose"_s, u"every 10min"_s, u"on Heater"_s}));
        room.clock.advance(15min);
        VERIFY_OK(
            room.edit(edit::Put<Rule>{u"Dose"_s, {u"Feed"_s, u"every 10min"_s, u"on Heater"_s}}));
        QCOMPARE(room.listed(), u"rule-failed active");
        room.clock.advance(12min);
        QCOMPARE(room.listed(), u"rule-failed active ×2");
    }

    void aFrostAndItsEndAreSentAsNtfyTakesThem()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.ask(request::AddTarget{{u"Phone"_s, server.url(), false, u"tk_secret"_s}}));
        room.read(2);
        QCOMPARE(server.bodies(), {frost()});
        const QJsonObject headers = server.requests().first()[u"headers"].toObject();
        QCOMPARE(headers[u"authorization"].toString(), u"Bearer tk_secret");
        QCOMPARE(headers[u"x-priority"].toString(), u"high");
        QCOMPARE(headers[u"content-type"].toString(), u"text/plain; charset=utf-8");
        QVERIFY(room.target().hasToken && room.target().target.token.isEmpty());
        room.comeBack();
        room.read(10);
        room.clock.advance(1min);
        QCOMPARE(server.bodies().size(), 2);
        VERIFY_CONTAINS(server.bodies().last(), u"Ended: "_s + frost());
    }

    void aGaugeThatFlapsIsSentOnceAndEndsOnce()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.ask(request::AddTarget{{u"Log"_s, server.url(), true}}));
        for (int flaps = 0; flaps < 30; ++flaps) {
            room.read(2);
            room.read(10);
        }
        room.clock.advance(16min);
        QCOMPARE(server.bodies().size(), 2);
        VERIFY_CONTAINS(server.bodies().first(),
                        uR"("active":true,"count":1,"id":1,"kind":"band")");
        VERIFY_CONTAINS(server.bodies().last(), uR"("active":false,"count":30,)");
    }

    void aStormGivesAFewMessagesAndASummaryThatHidesNoFrost()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url()));
        for (int number = 1; number <= 1000; ++number) {
            room.begin(u"alarm Storm %1"_s.arg(number));
            if (number == 500)
                room.read(2);
        }
        room.clock.advance(1h);
        const QStringList bodies = server.bodies();
        QCOMPARE(bodies.size(), 6);
        QCOMPARE(bodies.filter(frost()).size(), 1);
        int told = 0;
        for (const QString &body : bodies) {
            QVERIFY(body.toUtf8().size() < 4096);
            told += body.contains(u" more messages:") ? body.section(u' ', 0, 0).toInt() : 1;
        }
        QCOMPARE(told, 1001);
        QCOMPARE(room.ask(request::ReadAlarms())->size(), 500);
        VERIFY_CONTAINS(room.listed(), u"band active");
    }

    void aFullListMakesRoomForWhatIsNew()
    {
        Watched room;
        room.kill();
        AlarmsFile old;
        const QDateTime then = room.clock.wallTime();
        for (int number = 0; number < 500; ++number) {
            Alarm &alarm = old.alarms.emplace_back(
                Alarm{u"It failed."_s, Alarm::Kind::RuleFailed, QString::number(number)});
            alarm.id = ++old.lastId;
            alarm.ended = alarm.since = then;
        }
        VERIFY_OK(old.write(room.pathOf(u"w.alarms.json"_s)));
        room.comeBack();
        VERIFY_OK(room.command(u"alarm Door"_s));
        QCOMPARE(room.listed().count(u"rule-failed"), 499);
        VERIFY_CONTAINS(room.listed(), u"incident");
    }

    void aRefusedMessageIsSentAgainAlsoAfterARestart_data()
    {
        QTest::addColumn<QString>("path");
        QTest::addColumn<int>("triesInAMinute");
        QTest::newRow("503") << "/503/4" << 4;
        QTest::newRow("429, which asks for two minutes") << "/429/1" << 1;
    }
    void aRefusedMessageIsSentAgainAlsoAfterARestart()
    {
        QFETCH(QString, path);
        QFETCH(int, triesInAMinute);
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url(path)));
        room.read(2);
        room.clock.advance(1min);
        QCOMPARE(server.bodies().size(), triesInAMinute);
        VERIFY_CONTAINS(room.target().trouble, path.mid(1, 3));
        room.comeBack();
        room.clock.advance(1h);
        QCOMPARE(server.bodies().size(), triesInAMinute + 1);
        QCOMPARE(server.bodies().last(), frost() + u" (2 Mar 12:00)"_s);
        QCOMPARE(room.target().waiting, 0);
    }

    void noEndOvertakesALaterStart()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url(u"/503/3"_s)));
        for (int frosts = 0; frosts < 2; ++frosts) {
            room.read(2);
            room.read(10);
            VERIFY_OK(room.ask(request::Acknowledge()));
        }
        room.read(-9);
        room.clock.advance(1h);
        VERIFY_CONTAINS(server.bodies().last().section(u'\n', -1), u"Air on S read -9.0");

        room.read(10);
        room.kill();
        room.tell(u"S"_s, u"analog 1 -9"_s);
        const qsizetype sent = server.bodies().size();
        room.comeBack();
        room.clock.advance(1h);
        QCOMPARE(server.bodies().size(), sent);
    }

    void theLimitsOutliveRestarts()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url()));
        for (int number = 0; number < 8; ++number) {
            VERIFY_OK(room.run(u"alarm Same"_s));
            VERIFY_OK(room.run(u"alarm Other %1"_s.arg(number)));
            room.clock.advance(200ms);
            room.restart();
            room.clock.advance(200ms);
        }
        QCOMPARE(room.ask(request::ReadAlarms())->size(), 9);
        QCOMPARE(server.bodies().size(), 5);
        QCOMPARE(server.bodies().filter(u"Same"_s).size(), 1);
    }

    void whatWaitsOutlastsTargetsThatCannotBeRead_data()
    {
        QTest::addColumn<bool>("isAddedAgain");
        QTest::newRow("the file is mended") << false;
        QTest::newRow("the target is added again") << true;
    }
    void whatWaitsOutlastsTargetsThatCannotBeRead()
    {
        QFETCH(bool, isAddedAgain);
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url(u"/503/1"_s)));
        VERIFY_OK(room.command(u"alarm Door"_s));
        const QString path = PrivateFile{u"notify"_s, room.pathOf(u"w.json"_s)}.path();
        const QByteArray whole = contentsOf(path);
        put(path, "x");
        room.comeBack();
        QCOMPARE(room.listed(), u"incident over, unsent active");
        if (isAddedAgain)
            VERIFY_OK(room.sendTo(server.url()));
        else
            put(path, whole);
        room.clock.advance(1min);
        room.comeBack();
        QCOMPARE(room.listed(), u"incident over, unsent over");
        QCOMPARE(server.bodies().filter(u"Door"_s).size(), 2);
    }

    void aTargetThatTakesNothingIsAnAlarmForTheOthers()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url(u"/403/99"_s)));
        VERIFY_OK(room.sendTo(server.url(), u"Spare"_s));
        VERIFY_OK(room.command(u"alarm Door"_s));
        room.clock.advance(1min);
        QCOMPARE(room.listed(), u"incident over, unsent active");
        QCOMPARE(
            server.bodies().filter(u"do not reach \"Phone\". The server wants a token"_s).size(),
            1);
        QCOMPARE(room.alarms.filter(u"127.0.0.1"_s), QStringList());
        VERIFY_OK(room.ask(request::RemoveTarget{u"phone"_s}));
        QCOMPARE(room.listed(), u"incident over, unsent over");
    }

    void aTestNamesWhatIsWrongAndNoTokenGoesAstray()
    {
        const QTemporaryDir folder;
        runShell(u"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 "
                 u"-subj /CN=localhost -keyout key -out pem; echo 'exit 3' >fails; chmod +x fails; "
                 u"sed -i '1i #!/bin/sh' fails"_s,
                 folder.path());
        WebServer server;
        WebServer other;
        WebServer untrusted({folder.filePath(u"pem"_s), folder.filePath(u"key"_s)});
        Watched room;
        const auto test = [&room](const QString &url) {
            return room.ask(request::TestTarget{{u"T"_s, url, false, u"secret"_s}});
        };
        VERIFY_OK(test(server.url(u"/slow"_s)));
        VERIFY_OK(test(server.url(u"/endless"_s)));
        VERIFY_FAILS(test(server.url(u"/redirect/"_s + other.port())), 3, u"another address");
        VERIFY_FAILS(test(untrusted.url()), 3, u"certificate is not trusted");
        QCOMPARE(other.requests().size() + untrusted.requests().size(), 0);
        VERIFY_FAILS(
            room.ask(request::TestTarget{{.name = u"T"_s, .program = folder.filePath(u"fails"_s)}}),
            3, u"exit code 3");
    }

    void aBadTargetIsRefusedWithoutItsSecret()
    {
        Watched room;
        VERIFY_OK(room.sendTo(u"http://127.0.0.1:1/a"_s));
        for (const AlarmTarget &bad :
             {AlarmTarget{u"phone"_s, u"http://127.0.0.1:1/secret"_s},
              {u"B"_s, u"file:///secret"_s},
              {u"B"_s, u"http://me:secret@127.0.0.1:1/"_s},
              {u"B"_s, u"http://127.0.0.1:1/"_s, false, u"secret\r\nX-Evil: 1"_s},
              {.name = u"B"_s, .program = u"relative"_s},
              {.name = u"B"_s, .program = room.pathOf(u"w.json"_s)},
              {{}, u"http://127.0.0.1:1/secret"_s}}) {
            const Outcome added = room.ask(request::AddTarget{bad});
            VERIFY_FAILS(added, 2, u"");
            QVERIFY(!added.error().message.contains(u"secret"));
        }
        QCOMPARE(room.ask(request::ReadTargets())->targets.size(), 1);
        QVERIFY(!contentsOf(room.pathOf(u"w.json"_s)).contains("127.0.0.1"));
    }

    void theHeartbeatGoesWhileAutomationRuns()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.ask(request::SetHeartbeat{{server.url(), 1min}}));
        room.clock.advance(150s);
        room.comeBack();
        QCOMPARE(server.requests().size(), 4);
        QCOMPARE(server.requests().first()[u"method"].toString(), u"GET");
        VERIFY_OK(room.ask(request::Leave()));
        room.clock.advance(10min);
        QCOMPARE(server.requests().size(), 4);
    }

    void theFirstVersionsOfTheFilesAreRead()
    {
        WebServer server;
        Watched room;
        VERIFY_OK(room.sendTo(server.url()));
        room.kill();
        room.tell(u"S"_s, u"analog 1 2"_s);
        put(room.pathOf(u"w.alarms.json"_s), sample(u"alarms-1.json"_s).toUtf8());
        room.comeBack();
        QCOMPARE(room.listed(), u"band active ×2 acknowledged, incident over");
        QCOMPARE(server.bodies(), {u"Door (2 Mar 04:00)"_s});

        const PrivateFile file{u"notify"_s, room.pathOf(u"other.json"_s)};
        put(file.path(), sample(u"notify-1.json"_s).toUtf8());
        const Targets targets = *Targets::read(file.workspacePath);
        QCOMPARE(targets.all.at(0).token, u"tk_example");
        QVERIFY(targets.all.at(1).isJson);
        QCOMPARE(targets.all.at(2).program, u"/usr/local/bin/siren");
        QCOMPARE(targets.heartbeat.every, 10min);
    }

    void aHistoryThatCannotBeWrittenIsAnAlarmUntilItCan()
    {
        Watched room;
        room.kill();
        const QString path = put(room.pathOf(u"w.history.sqlite"_s), QByteArray(4096, 'x'));
        room.start();
        VERIFY_SOON(room.listed() == u"history active");
        QVERIFY(QFile::remove(path));
        VERIFY_OK(room.command(u"on Fan"_s));
        room.clock.advance(1min);
        VERIFY_SOON(room.listed() == u"history over");
    }

    void damagedFilesAreAlarmsThemselves()
    {
        Watched room;
        VERIFY_OK(room.sendTo(u"http://127.0.0.1:1/"_s));
        room.kill();
        put(room.pathOf(u"w.alarms.json"_s), "{");
        put(PrivateFile{u"notify"_s, room.pathOf(u"w.json"_s)}.path(), "{\"token\": \"secret");
        room.comeBack();
        QCOMPARE(room.listed(), u"unsent active, incident over");
        VERIFY_CONTAINS(room.alarms.join(u'\n'), u"not sent to their targets");
        QCOMPARE(room.alarms.filter(u"secret"_s), QStringList());
    }

    // What stayed would look like the targets of a workspace that has moved.
    void cleanup()
    {
        QDir(QFileInfo(PrivateFile{u"notify"_s, {}}.path()).path()).removeRecursively();
    }
};

const bool alarming = registered<Alarming>();

} // namespace relaydeck::test

#include "alarming.moc"
