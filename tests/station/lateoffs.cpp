#include "tests/support/files.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// What ends a due off, and what is done and said while one cannot be sent.
class LateOffs : public QObject
{
    Q_OBJECT

    static Site::Board modbus() { return {u"A"_s, u"modbus"_s}; }
    static qsizetype lateAlarmsOf(const Site &site)
    {
        return site.alarms.filter(u"could not be switched off"_s).size();
    }
    static QList<ActivityInfo> dueOffsOf(const Site &site)
    {
        QList<ActivityInfo> listed = site.station().activities().list();
        listed.removeIf([](const ActivityInfo &info) { return info.kind != ActivityKind::DueOff; });
        return listed;
    }

private slots:
    void eachTimeOneFailsThereIsOneAlarmAndItIsTriedEachSecond_data()
    {
        QTest::addColumn<QString>("fault");
        QTest::newRow("refused") << "fault busy";
        QTest::newRow("answered but not followed") << "fault ignores-writes";
    }
    void eachTimeOneFailsThereIsOneAlarmAndItIsTriedEachSecond()
    {
        QFETCH(QString, fault);
        Site site({modbus()});
        QStringList notices;
        connect(&site.station(), &Station::noticed, this,
                [&notices](const QString &text) { notices.append(text); });
        const Channel &relay = site.serve().findBoard(u"a"_s)->state().relay(0);
        for (const int round : {1, 2}) {
            const Reply pulse = site.begin(u"pulse 1 2s"_s);
            site.clock.advance(1s);
            QVERIFY(relay.offIsOwed && !relay.offIsOverdue);
            site.tell(u"A"_s, fault, 8s);
            QCOMPARE(site.relaysOf(u"A"_s), u"1");
            QCOMPARE(lateAlarmsOf(site), round);
            QVERIFY(relay.offIsOverdue && dueOffsOf(site).value(0).isOverdue);
            VERIFY_CONTAINS(verdictOf(site.finish(pulse)), u"The off stays due");
            site.tell(u"A"_s, fault + u" off"_s, 1300ms);
            QCOMPARE(site.relaysOf(u"A"_s), u"none");
            QCOMPARE(notices.count(u"The late off for A/1 has been sent."), round);
            QVERIFY(!relay.offIsOwed && !relay.offIsOverdue);
        }
    }

    void theAlarmNamesTheRelaysThatAreDueAndNoOthers()
    {
        Site site({modbus()});
        VERIFY_OK(site.edit(edit::RenameChannel{u"a"_s, ChannelId::relay(0), u"Pump"_s}));
        site.begin(u"pulse 1, 3 2s"_s);
        site.begin(u"pulse 2 1min"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 3s);
        QCOMPARE(site.alarms.filter(u"A/Pump, A/3 could not be switched off"_s).size(), 1);
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
    }

    void anOffThatARuleKeepsAskingForIsOneEntryAndOneAlarm()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        VERIFY_OK(site.add({u"Dry"_s, u"every 5s"_s, u"off 1"_s}));
        site.clock.advance(1min);
        QCOMPARE(dueOffsOf(site).size(), 1);
        QCOMPARE(site.alarms.filter(QRegularExpression(u"^A/1 could not"_s)).size(), 1);
        VERIFY_OK(site.edit(edit::Remove{ItemKind::Rule, u"Dry"_s}));
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aCommandThatFailsTakesNothingOver()
    {
        Site site({modbus()});
        site.begin(u"pulse 1 10s"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"fault busy"_s);
        QVERIFY(!site.run(u"on 1"_s));
        site.tell(u"A"_s, u"fault busy off"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aLaterPulseTakesOverWhetherItIsLongerOrShorter()
    {
        Site site({modbus()});
        const Reply first = site.begin(u"pulse 1-3 5s"_s);
        site.clock.advance(1s);
        site.begin(u"pulse 1 2s"_s);
        site.begin(u"pulse 2 8s"_s);
        site.clock.advance(3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2, 3");
        site.clock.advance(3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
        VERIFY_OK(site.finish(first));
        site.clock.advance(3s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void anOffAtTheBoardEndsAPulseButNotADelay_data()
    {
        QTest::addColumn<QString>("line");
        QTest::addColumn<QString>("edges");
        QTest::newRow("the computer's pulse") << "pulse 1 10500ms" << "on off on";
        QTest::newRow("the board's pulse") << "pulse 1 10s" << "on off on";
        QTest::newRow("a delay") << "off 1 --after 10500ms" << "on off on off";
    }
    void anOffAtTheBoardEndsAPulseButNotADelay()
    {
        QFETCH(QString, line);
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.begin(line);
        site.clock.advance(1s);
        for (const QString &move : {u"press 1"_s, u"release 1"_s, u"press 1"_s, u"release 1"_s})
            site.tell(u"A"_s, move, 500ms);
        site.clock.advance(15s);
        QTEST(site.edgesOf(u"A"_s, 1), "edges");
    }

    void aStopThatFailsBeforeTheOffIsDueDoesNotWithdrawIt()
    {
        Site site;
        VERIFY_OK(site.edit(edit::SetLimit{{{u"a"_s, RelayMask::only(0)}}, 1h}));
        VERIFY_OK(site.run(u"on 1"_s));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        VERIFY_FAILS(site.ask(request::Stop{site.activity(u"longest time on"_s)}), 3,
                     u"The off stays due");
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aStopSendsOnlyTheOffThatItNames()
    {
        Site site({modbus()});
        site.begin(u"pulse 1 1min"_s);
        site.begin(u"pulse 2 1min"_s);
        site.clock.advance(1s);
        VERIFY_OK(site.ask(request::Stop{site.activity(u"Relay 2 off after"_s)}));
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void aDelayedOffIsWithdrawnByAStopOfItsCommand()
    {
        Site site({modbus()});
        VERIFY_OK(site.run(u"on 1"_s));
        site.begin(u"off 1 --after 5s"_s);
        site.clock.advance(1s);
        const QList<ActivityInfo> listed = site.station().activities().list();
        const auto delay = std::ranges::find(listed, ActivityKind::Delay, &ActivityInfo::kind);
        QVERIFY(delay != listed.end());
        VERIFY_OK(site.ask(request::Stop{delay->id}));
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
    }

    void onlyAnOffThatTheComputerCanSendNeedsAProgram()
    {
        Site site({{u"A"_s}, {u"B"_s}});
        const DueOffs &offs = site.station().dueOffs();
        VERIFY_OK(site.run(u"pulse A/1 1min"_s));
        site.tell(u"B"_s, u"unplug"_s, 1s);
        VERIFY_OK(site.add({u"Dry"_s, u"input A/8 on"_s, u"off B/1"_s}));
        site.tell(u"A"_s, u"press 8"_s, 2s);
        QCOMPARE(dueOffsOf(site).size(), 2);
        QVERIFY(!offs.needsSuccessor() && offs.boardsInUse().isEmpty());

        site.begin(u"pulse A/2 2500ms"_s);
        site.clock.advance(1s);
        QVERIFY(offs.needsSuccessor() && !offs.areAllOverdue());
        site.tell(u"A"_s, u"unplug"_s, 3s);
        QVERIFY(offs.needsSuccessor() && offs.areAllOverdue());
        QCOMPARE(offs.boardsInUse(), {u"a"_s});
    }

    void theEndOfTheStationLeavesABoardsOwnPulseRunning()
    {
        Site site;
        VERIFY_OK(site.run(u"pulse 1 1min"_s));
        VERIFY_OK(site.edit(edit::SetLimit{{{u"a"_s, RelayMask::only(1)}}, 1h}));
        VERIFY_OK(site.run(u"on 2, 3"_s));
        VERIFY_OK(site.finish(site.station().shutDown(false)));
        QCOMPARE(site.relaysOf(u"A"_s), u"1, 3");
    }

    void anOffStillReachesABoardThatWasRemovedWhileItWasAway()
    {
        Site site({modbus()});
        site.begin(u"pulse 1 1min"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 1s);
        std::ignore = site.edit(edit::RemoveBoard{u"a"_s});
        site.clock.advance(5s);
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void aRulesOffDoesNotWriteAWholeBoardWhoseRelayIsOffAlready()
    {
        Site site({{u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}}, {u"B"_s}});
        VERIFY_OK(site.run(u"set A/2"_s));
        VERIFY_OK(site.add({u"Dry"_s, u"input B/8 on"_s, u"off A/1"_s}));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        site.tell(u"B"_s, u"press 8"_s, 2s);
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
        QCOMPARE(dueOffsOf(site).size(), 0);
    }

    void theComputerStepsInASecondAfterABoardsTimerShouldHaveEnded()
    {
        Site site;
        VERIFY_OK(site.run(u"on 1"_s));
        site.kill();
        put(site.pathOf(u"w.journal.json"_s),
            uR"({"version": 2, "boot": "0", "offs": [{"board": "a", "relays": [1], "passive": true,
                "reason": "board-timer", "onSinceMs": 86400000, "deadlineMs": %1}]})"_s
                .arg((site.clock.now() + 5s).time_since_epoch().count())
                .toUtf8());
        site.start();
        site.clock.advance(5500ms);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
        site.clock.advance(1s);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
    }

    void aLaterTimeTakesOverFromAnEarlierOne_data()
    {
        QTest::addColumn<QString>("first");
        QTest::addColumn<QString>("second");
        QTest::addColumn<int>("seconds");
        const auto row = [](const char *first, const char *second, int seconds) {
            QTest::addRow("%s, %s", first, second) << first << second << seconds;
        };
        row("off 1 --after 5s", "off 1 --after 20s", 20);
        row("off 1 --after 20s", "off 1 --after 5s", 5);
        row("off 1 --after 5s", "pulse 1 20s", 20);
        row("pulse 1 5s", "pulse 1 20s", 20);
        row("pulse 1 20s", "pulse 1 5s", 5);
        row("pulse 1 20s", "off 1 --after 5s", 5);
    }
    void aLaterTimeTakesOverFromAnEarlierOne()
    {
        QFETCH(QString, first);
        QFETCH(QString, second);
        QFETCH(int, seconds);
        for (const QString &type : {u"modbus"_s, u"k8090"_s, u"bv4111"_s}) {
            Site site({Site::Board{u"A"_s, type}});
            VERIFY_OK(site.run(u"on 1"_s));
            site.begin(first);
            site.clock.advance(1s);
            site.begin(second);
            site.clock.advance(1s * (seconds - 1));
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
            site.clock.advance(2s);
            QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
        }
    }

    void aWholeBoardThatIsStoredWithAssumeLastKeepsItsOtherRelays()
    {
        Site site({Site::Board{u"A"_s, u"relay55"_s, {{u"kind"_s, u"13h"_s}}, {u"only-13h"_s}}});
        BoardConfig config = site.serve().workspace().config().boards.first().config;
        config.assumption = Assumption::LastWritten;
        VERIFY_OK(site.edit(edit::ChangeBoard{config.id, config}));
        VERIFY_OK(site.run(u"set 1"_s));
        site.begin(u"pulse 2 3s"_s);
        site.clock.advance(1s);
        site.tell(u"A"_s, u"unplug"_s, 30s);
        site.tell(u"A"_s, u"replug"_s, 10s);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }
};

const bool lateOffs = registered<LateOffs>();

} // namespace relaydeck::test

#include "lateoffs.moc"
