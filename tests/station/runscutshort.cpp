#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Which offs of a rule or a sequence are sent when it does not reach its end.
class RunsCutShort : public QObject
{
    Q_OBJECT

    /// Relays on A, and on B the button that fires the rule.
    struct Garden : Site {
        explicit Garden(const Board &outputs = {u"A"_s}) : Site({outputs, {u"B"_s}}) {}

        void press(int button = 8)
        {
            tell(u"B"_s, u"press %1"_s.arg(button), 500ms);
            tell(u"B"_s, u"release %1"_s.arg(button), 500ms);
        }
        Outcome fire(const Rule &rule)
        {
            Outcome added = add(rule);
            press();
            return added;
        }
        void crash()
        {
            restart();
            clock.advance(3s);
        }
        Outcome stop() { return ask(request::Stop{activity(u"Water"_s)}); }
        Outcome wireNormallyClosed()
        {
            return edit(
                edit::SetPreferences{u"a"_s, ChannelId::relay(0), {.normallyClosed = true}});
        }
        QString on() const { return relaysOf(u"A"_s); }
    };

    /// A bar stands for a new line.
    static Rule water(QString script)
    {
        return {u"Water"_s, u"input B/8 on"_s, script.replace(u'|', u'\n')};
    }

private slots:
    void onlyTheOffsFurtherDownAreSent_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("relays");
        QTest::newRow("no on") << "on A/1|wait 1h|off A/1|on A/2" << "none";
        QTest::newRow("no off for it") << "on A/1, 2|wait 1h|off A/2" << "1";
        QTest::newRow("an off further up") << "off A/1|on A/1, 2|wait 1h|off A/2" << "1";
        QTest::newRow("the second of two")
            << "on A/1|wait 100ms|off A/1|on A/1|wait 1h|off A/1" << "none";
        QTest::newRow("a set") << "on A/1, 2|wait 1h|set A/2" << "2";
        QTest::newRow("the second round")
            << "repeat 3|on A/1|wait 600ms|off A/1|wait 100ms|end" << "none";
    }
    void onlyTheOffsFurtherDownAreSent()
    {
        QFETCH(QString, script);
        for (const bool crashes : {false, true}) {
            Garden site;
            VERIFY_OK(site.fire(water(script)));
            QVERIFY(site.on().startsWith(u'1'));
            if (crashes)
                site.crash();
            else
                VERIFY_OK(site.stop());
            QTEST(site.on(), "relays");
        }
    }

    void aNormallyClosedRelayIsReleasedOnlyToUndoTheRunsOwnOn_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("relays");
        QTest::newRow("its own on") << "on A/1|wait 1h|off A/1" << "none";
        QTest::newRow("somebody else's") << "wait 1h|off A/1" << "1";
        QTest::newRow("its own, but undone") << "on A/1|off A/1|wait 1h|off A/1" << "1";
    }
    void aNormallyClosedRelayIsReleasedOnlyToUndoTheRunsOwnOn()
    {
        QFETCH(QString, script);
        Garden site;
        VERIFY_OK(site.wireNormallyClosed());
        VERIFY_OK(site.fire(water(script)));
        if (site.on() == u"none")
            site.tell(u"A"_s, u"press 1"_s, 1s);
        VERIFY_OK(site.stop());
        QTEST(site.on(), "relays");
    }

    void aCommandTakesARelayOverExceptDuringAWaitFor_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<QString>("relays");
        QTest::newRow("a wait") << "on A/1, 2|wait 1h|off A/1, 2" << "1";
        QTest::newRow("two waits") << "on A/1, 2|wait 2s|wait 1h|off A/1, 2" << "1";
        QTest::newRow("a wait-for") << "on A/1, 2|wait-for input B/7 on|off A/1, 2" << "none";
        QTest::newRow("a wait after a wait-for")
            << "on A/1, 2|wait-for input B/8 off|wait 1h|off A/1, 2" << "1";
        QTest::newRow("an on of its own afterwards")
            << "on A/1, 2|wait 2s|on A/1|wait 1h|off A/1, 2" << "none";
    }
    void aCommandTakesARelayOverExceptDuringAWaitFor()
    {
        QFETCH(QString, script);
        Garden site;
        VERIFY_OK(site.fire(water(script)));
        VERIFY_OK(site.run(u"on A/1"_s));
        site.clock.advance(3s);
        site.crash();
        QTEST(site.on(), "relays");
    }

    void aNewFiringTakesTheRelayBack()
    {
        Garden site;
        VERIFY_OK(site.fire(water(u"on A/1|wait 1h|off A/1"_s)));
        VERIFY_OK(site.run(u"on A/1"_s));
        site.press();
        site.crash();
        QCOMPARE(site.on(), u"none");
    }

    void aRunThatHasEndedLeavesNoOff()
    {
        Garden site;
        VERIFY_OK(site.fire(water(u"on A/1|wait 100ms|off A/1|on A/1"_s)));
        site.crash();
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on");
    }

    void aRuleThatLeavesOnSendsNothingFurtherDown()
    {
        Rule rule = water(u"on A/1|wait 1h|off A/1"_s);
        rule.offWhenStopped = false;
        for (const bool crashes : {false, true}) {
            Garden site;
            VERIFY_OK(site.fire(rule));
            if (crashes)
                site.crash();
            else
                VERIFY_OK(site.stop());
            QCOMPARE(site.on(), u"1");
        }
    }

    void aRuleThatLeavesOnStillSendsTheOffsNextToOneThatFails()
    {
        Garden site;
        Rule rule = water(u"off A/1|off B/1|wait 1s|off B/2"_s);
        rule.offWhenStopped = false;
        VERIFY_OK(site.run(u"on A/1, B/1, 2"_s));
        site.tell(u"A"_s, u"unplug"_s, 1s);
        VERIFY_OK(site.fire(rule));
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.on(), u"none");
        QCOMPARE(site.relaysOf(u"B"_s), u"2, 8");
    }

    void anEditCutsARunShortOnlyIfItChangesWhatTheRuleDoes()
    {
        const Rule rule = water(u"on A/1|wait 1h|off A/1"_s);
        const auto put = [&rule](const Rule &changed) {
            return edit::Put<Rule>{rule.name, changed};
        };
        const QList<std::pair<Edit, QString>> edits{
            {put(water(u"on A/1|wait 2h|off A/1"_s)), u"none"_s},
            {edit::EnableRule{rule.name, false}, u"none"_s},
            {edit::Remove{ItemKind::Rule, rule.name}, u"none"_s},
            {put({u"Lawn"_s, rule.when, rule.script}), u"1"_s},
            {put(water(u"on A/1|wait 60min # An hour|off A/1"_s)), u"1"_s},
            {put({rule.name, u"input B/7 on"_s, rule.script}), u"1"_s},
            {edit::RenameChannel{u"a"_s, ChannelId::relay(0), u"Valve"_s}, u"1"_s},
            {edit::Put<Rule>{{}, {u"Twin"_s, rule.when, rule.script}}, u"1"_s}};
        for (const auto &[change, relays] : edits) {
            Garden site;
            VERIFY_OK(site.fire(rule));
            VERIFY_OK(site.edit(change));
            site.clock.advance(2s);
            QCOMPARE(site.on(), relays);
        }
    }

    void aSequenceSendsLessIfItIsStoppedThanIfItFails_data()
    {
        QTest::addColumn<bool>("isStopped");
        QTest::addColumn<bool>("leavesOn");
        QTest::addColumn<QString>("relays");
        QTest::newRow("it fails") << false << false << "4";
        QTest::newRow("it is stopped") << true << false << "3, 4";
        QTest::newRow("it fails, and leaves on") << false << true << "1, 2, 3, 4";
    }
    void aSequenceSendsLessIfItIsStoppedThanIfItFails()
    {
        QFETCH(bool, isStopped);
        QFETCH(bool, leavesOn);
        Garden site;
        VERIFY_OK(site.run(u"on A/3, 4"_s));
        const Reply run = site.serve().ask(request::RunScript{
            .text = u"on A/1, 2\nwait-for input B/7 on --timeout 3s\noff A/2, 3"_s,
            .sequence = u"Water"_s,
            .offWhenStopped = !leavesOn});
        site.clock.advance(1s);
        if (isStopped)
            VERIFY_OK(site.stop());
        QVERIFY(!site.finish(run));
        QTEST(site.on(), "relays");
    }

    void anAnalogOutputsReturnToZeroIsAnOff()
    {
        for (const bool crashes : {false, true}) {
            Garden site({u"A"_s,
                         u"modbus"_s,
                         {{u"model"_s, u"waveshare-analog-out"_s}, {u"variant"_s, u"b"_s}}});
            const auto level = [&site](int index) {
                const BoardState &state = site.serve().findBoard(u"a"_s)->state();
                return state.channel({ChannelKind::AnalogOutput, index}).value;
            };
            VERIFY_OK(site.fire(water(u"analog A/1, 2 5|wait 1h|analog A/2 0"_s)));
            QCOMPARE(level(1), 5);
            if (crashes)
                site.crash();
            else
                VERIFY_OK(site.stop());
            QCOMPARE(level(0), 5);
            QCOMPARE(level(1), 0);
        }
    }

    void aLockThatComesDuringTheRunKeepsNoOffBack()
    {
        Garden site;
        VERIFY_OK(site.fire(water(u"on A/1|wait 1h|off A/1"_s)));
        VERIFY_OK(site.edit(edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}}));
        VERIFY_OK(site.stop());
        QCOMPARE(site.on(), u"none");
    }

    void aPauseEndsATimerAtOnceOrLetsItRunOut_data()
    {
        QTest::addColumn<QString>("script");
        QTest::addColumn<bool>("leavesOn");
        QTest::addColumn<QString>("relays");
        QTest::newRow("a pulse") << "pulse A/1 10s" << false << "none";
        QTest::newRow("a pulse that is left on") << "pulse A/1 10s" << true << "1";
        QTest::newRow("a delay that is left on") << "on A/1|off A/1 --after 10s" << true << "1";
    }
    void aPauseEndsATimerAtOnceOrLetsItRunOut()
    {
        QFETCH(QString, script);
        QFETCH(bool, leavesOn);
        Garden site({u"A"_s, u"modbus"_s});
        Rule rule = water(script);
        rule.offWhenStopped = !leavesOn;
        VERIFY_OK(site.fire(rule));
        VERIFY_OK(site.edit(edit::PauseRules{true}));
        site.clock.advance(1s);
        QTEST(site.on(), "relays");
        site.clock.advance(10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void theRunSaysWhatWasSwitchedOffAndWhatIsLeftOn()
    {
        Garden site;
        VERIFY_OK(site.fire(water(u"on A/1, 2|wait-for input B/7 on --timeout 2s|off A/2, 3"_s)));
        site.clock.advance(3s);
        VERIFY_CONTAINS(site.lastRunOf(u"Water"_s), u"switched off: A/2. It leaves on: A/1.");
    }
};

const bool runsCutShort = registered<RunsCutShort>();

} // namespace relaydeck::test

#include "runscutshort.moc"
