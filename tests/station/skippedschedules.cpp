#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// A scheduled off that was skipped is made up for only if the rule would have sent it.
class SkippedSchedules : public QObject
{
    Q_OBJECT

    /// On Monday, 2 March, a rule has just switched relay 1 on. Another is to switch it off.
    struct Evening : Site {
        explicit Evening(const Rule &close = closing(u"at 23:00"_s, {}),
                         const Board &board = {u"A"_s}, const QString &on = u"on A/1"_s)
            : Site({board, {u"B"_s}})
        {
            setTime(u"02T17:59:55"_s);
            if (!add({u"Open"_s, u"at 18:00"_s, on}) || !add(close))
                qFatal("A rule was refused.");
            clock.advance(20s);
        }

        void setTime(const QString &time) { clock.setWallTime(u"2026-03-%1Z"_s.arg(time)); }
        void stepTo(const QString &time)
        {
            setTime(time);
            clock.advance(15s);
        }
        void downUntil(const QString &time = u"03T01:00:00"_s)
        {
            clock.advance(1s);
            kill();
            setTime(time);
            start();
            clock.advance(5s);
        }
        Outcome lock(bool isSo)
        {
            return edit(edit::SetLocked{{{u"a"_s, RelayMask::only(0)}}, isSo});
        }
        QString lamp() const { return edgesOf(u"A"_s, 1); }
    };

    static Rule closing(const QString &when, const QStringList &conditions = {})
    {
        return {.name = u"Close"_s, .when = when, .script = u"off A/1"_s, .conditions = conditions};
    }

private slots:
    void theLastSkippedFiringDecides_data()
    {
        QTest::addColumn<QString>("when");
        QTest::addColumn<QString>("back");
        QTest::addColumn<QString>("edges");
        QTest::newRow("an on") << "at 23:00" << "03T19:00:00" << "on";
        QTest::newRow("an off, after an on") << "at 23:00" << "04T01:00:00" << "on off";
        QTest::newRow("an off, weeks later") << "at 23:00" << "25T01:00:00" << "on off";
        QTest::newRow("not its day") << "at 23:00 weekends" << "03T01:00:00" << "on";
        QTest::newRow("an interval") << "every 4h" << "02T21:00:00" << "on off";
        QTest::newRow("within an interval") << "every 4h" << "02T19:00:00" << "on";
    }
    void theLastSkippedFiringDecides()
    {
        QFETCH(QString, when);
        QFETCH(QString, back);
        for (const bool restarts : {true, false}) {
            Evening site(closing(when));
            if (restarts)
                site.downUntil(back);
            else
                site.stepTo(back);
            QTEST(site.lamp(), "edges");
        }
    }

    void theRulesConditionsMustBeTrue_data()
    {
        QTest::addColumn<QString>("condition");
        QTest::addColumn<QString>("edges");
        QTest::newRow("a true state") << "relay B/1 off" << "on off";
        QTest::newRow("a false state") << "relay B/1 on" << "on";
        QTest::newRow("the time of the firing") << "between 22:00 and 23:30" << "on off";
        QTest::newRow("only the time now") << "between 00:30 and 02:00" << "on";
    }
    void theRulesConditionsMustBeTrue()
    {
        QFETCH(QString, condition);
        Evening site(closing(u"at 23:00"_s, {condition}));
        site.downUntil();
        VERIFY_OK(site.run(u"on B/1"_s));
        site.clock.advance(15s);
        QTEST(site.lamp(), "edges");
    }

    void itWaitsForAConditionsValueUnlessItsRuleGoes()
    {
        for (const bool isRemoved : {false, true}) {
            Evening site(closing(u"at 23:00"_s, {u"relay B/1 off"_s}));
            VERIFY_OK(site.add({u"Other"_s, u"at 12:00"_s, u"off A/2"_s}));
            site.tell(u"B"_s, u"unplug"_s);
            site.downUntil();
            site.clock.advance(20s);
            QCOMPARE(site.lamp(), u"on");
            if (isRemoved)
                VERIFY_OK(site.edit(edit::Remove{ItemKind::Rule, u"Close"_s}));
            site.tell(u"B"_s, u"replug"_s, 5s);
            QCOMPARE(site.lamp(), isRemoved ? u"on"_s : u"on off"_s);
        }
    }

    void aRelayThatSomebodyHasSwitchedSinceIsTheirs()
    {
        Evening site;
        VERIFY_OK(site.run(u"off A/1"_s));
        site.tell(u"A"_s, u"press 1"_s, 1s);
        site.downUntil();
        QCOMPARE(site.lamp(), u"on off on");
    }

    void aRestartOrAnOutageInBetweenLeavesTheRelayTheRules()
    {
        Evening site;
        site.downUntil(u"02T19:00:00"_s);
        site.tell(u"A"_s, u"unplug"_s, 2s);
        site.tell(u"A"_s, u"replug"_s, 5s);
        QCOMPARE(site.lamp(), u"on");
        site.downUntil();
        QCOMPARE(site.lamp(), u"on off");
    }

    void itIsMadeUpForOnTheNextDayToo()
    {
        Evening site;
        site.downUntil();
        site.stepTo(u"03T17:59:45"_s);
        site.clock.advance(15s);
        site.downUntil(u"04T01:00:00"_s);
        QCOMPARE(site.lamp(), u"on off on off");
    }

    void anOffFromBeforeTheOnIsNotMadeUpFor()
    {
        Evening site(closing(u"at 17:00"_s));
        site.downUntil(u"02T19:00:00"_s);
        site.stepTo(u"02T22:00:00"_s);
        QCOMPARE(site.lamp(), u"on");
    }

    void onlyTheOffsOfTheRuleAreSentAndTheHistoryCallsThemLate()
    {
        Evening site({u"Close"_s, u"at 23:00"_s, u"off A/1, 2\non A/3"_s});
        VERIFY_OK(site.run(u"on A/2"_s));
        site.downUntil();
        QCOMPARE(site.relaysOf(u"A"_s), u"2");
        site.events.removeIf([](const Event &event) { return event.cause != Cause::Rule; });
        QCOMPARE(site.events.last().explanation(), u"rule \"Close\", late");
    }

    void aDisabledRuleIsNotMadeUpFor()
    {
        Evening site;
        VERIFY_OK(site.edit(edit::EnableRule{u"Close"_s, false}));
        site.downUntil();
        QCOMPARE(site.lamp(), u"on");
    }

    void theLoadOfANormallyClosedRelayIsNotStartedLate()
    {
        Evening site;
        VERIFY_OK(
            site.edit(edit::SetPreferences{u"a"_s, ChannelId::relay(0), {.normallyClosed = true}}));
        site.downUntil();
        QCOMPARE(site.lamp(), u"on");
    }

    void aPauseOrALockHoldsItUpThroughARestartUntilALaterOn_data()
    {
        QTest::addColumn<bool>("isPause");
        QTest::addColumn<QString>("end");
        QTest::addColumn<QString>("edges");
        QTest::newRow("a pause") << true << "03T02:00:00" << "on off";
        QTest::newRow("a lock") << false << "03T02:00:00" << "on off";
        QTest::newRow("a pause past the next on") << true << "03T19:00:00" << "on";
        QTest::newRow("a lock past the next on") << false << "03T19:00:00" << "on";
    }
    void aPauseOrALockHoldsItUpThroughARestartUntilALaterOn()
    {
        QFETCH(bool, isPause);
        QFETCH(QString, end);
        Evening site;
        VERIFY_OK(isPause ? site.edit(edit::PauseRules{true}) : site.lock(true));
        site.downUntil();
        site.stepTo(end);
        QCOMPARE(site.lamp(), u"on");
        VERIFY_OK(isPause ? site.edit(edit::PauseRules{false}) : site.lock(false));
        site.clock.advance(3s);
        QTEST(site.lamp(), "edges");
    }

    void aClockThatIsSetBackToBeforeTheOnSendsTheOff()
    {
        Evening site;
        site.stepTo(u"02T12:00:00"_s);
        QCOMPARE(site.lamp(), u"on off");
    }

    void aSuspendSkipsItToo()
    {
        Evening site;
        site.clock.suspend(7h);
        site.clock.advance(15s);
        QCOMPARE(site.lamp(), u"on off");
    }

    void anAnalogOutputIsSetToZero()
    {
        Evening site({u"Close"_s, u"at 23:00"_s, u"analog A/2 0"_s},
                     {u"A"_s,
                      u"modbus"_s,
                      {{u"model"_s, u"waveshare-analog-out"_s}, {u"variant"_s, u"b"_s}}},
                     u"analog A/1, 2 5"_s);
        site.downUntil();
        const BoardState &state = site.serve().findBoard(u"a"_s)->state();
        QCOMPARE(state.channel({ChannelKind::AnalogOutput, 0}).value, 5);
        QCOMPARE(state.channel({ChannelKind::AnalogOutput, 1}).value, 0);
    }

    void anOffThatAClockSetBackDoesNotRepeatIsSentForANewOn()
    {
        Evening site;
        VERIFY_OK(site.add({u"Button"_s, u"input B/8 on"_s, u"on A/1"_s}));
        site.stepTo(u"02T22:59:50"_s);
        site.clock.advance(15s);
        site.stepTo(u"02T22:58:30"_s);
        site.tell(u"B"_s, u"press 8"_s, 1min);
        QCOMPARE(site.lamp(), u"on off on");
        site.clock.advance(30s);
        QCOMPARE(site.lamp(), u"on off on off");
    }

    void anOffThatIsHeldUpOutlivesARestartAndANewName()
    {
        for (const bool isPause : {true, false}) {
            Evening site;
            const auto holdUp = [&](bool isSo) {
                return isPause ? site.edit(edit::PauseRules{isSo}) : site.lock(isSo);
            };
            VERIFY_OK(holdUp(true));
            site.stepTo(u"03T01:00:00"_s);
            VERIFY_OK(
                site.edit(edit::Put<Rule>{u"Close"_s, {u"Shut"_s, u"at 23:00"_s, u"off A/1"_s}}));
            site.clock.advance(1min);
            site.downUntil(u"03T02:00:00"_s);
            QCOMPARE(site.lamp(), u"on");
            VERIFY_OK(holdUp(false));
            site.clock.advance(2s);
            QCOMPARE(site.lamp(), u"on off");
        }
    }

    void anOffThatWasSkippedForItsConditionIsNotSentLater()
    {
        Evening site(closing(u"at 18:01"_s, {u"relay B/1 on"_s}));
        site.clock.advance(1min);
        VERIFY_OK(site.run(u"on B/1"_s));
        site.downUntil(u"02T18:30:00"_s);
        site.stepTo(u"02T19:00:00"_s);
        QCOMPARE(site.lamp(), u"on");
    }
};

const bool skippedSchedules = registered<SkippedSchedules>();

} // namespace relaydeck::test

#include "skippedschedules.moc"
