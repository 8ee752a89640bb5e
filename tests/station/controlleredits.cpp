#include "tests/station/heatedroom.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Saving a controller: what it then does, what a preview says, and what is refused.
class ControllerEdits : public QObject
{
    Q_OBJECT

    static Controller heating(const QStringList &conditions)
    {
        return {u"Warm"_s, u"Heater"_s, conditions};
    }

private slots:
    void aFanRunsDownToItsLevel()
    {
        HeatedRoom room(27);
        VERIFY_OK(room.keep({u"Cool"_s, u"Fan"_s, {u"analog Air above 28°C until 25°C"_s}}));
        QCOMPARE(room.status(), u"off: Off until Air is above 28 °C.");
        room.read(28.1);
        room.read(25.1);
        QCOMPARE(room.status(), u"on: On until Air reaches 25 °C.");
        room.read(24.9);
        QCOMPARE(room.edgesOf(u"A"_s, 2), u"on off");
    }

    void onlyALevelThatItHadBeforeKeepsItsSide_data()
    {
        QTest::addColumn<QString>("conditions");
        QTest::addColumn<QString>("edges");
        const auto row = [](const char *conditions, const char *edges) {
            QTest::newRow(conditions) << conditions << edges;
        };
        row("input Window off;analog Air below 17°C until 21°C", "on");
        row("analog Air below 17°C until 19°C", "on off");
        row("analog Air above 22°C until 18°C", "on off");
    }
    void onlyALevelThatItHadBeforeKeepsItsSide()
    {
        QFETCH(QString, conditions);
        QFETCH(QString, edges);
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        room.read(20);
        VERIFY_OK(room.keep(heating(conditions.split(u';')), u"Warm"_s));
        QCOMPARE(room.heater(), edges);
    }

    void aLevelOfAnotherGaugeStartsAsOff()
    {
        Site site({{u"A"_s},
                   {u"S"_s, u"modbus"_s, {{u"registers"_s, u"input 1 in °C\ninput 2 in °C"_s}}}});
        site.tell(u"S"_s, u"analog 1 15"_s);
        site.tell(u"S"_s, u"analog 2 20"_s, 3s);
        Controller warm{u"Warm"_s, u"A/1"_s, {u"analog S/1 below 18°C until 22°C"_s}};
        VERIFY_OK(site.edit(edit::PutController{{}, warm}));
        site.clock.advance(1s);
        warm.conditions = {u"analog S/2 below 18°C until 22°C"_s};
        VERIFY_OK(site.edit(edit::PutController{u"Warm"_s, warm}));
        site.clock.advance(1s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }

    void eachOfItsLevelsHasASideOfItsOwn()
    {
        HeatedRoom room(2);
        VERIFY_OK(room.keep(heating(
            {u"analog Air below 18°C until 22°C"_s, u"analog Air above 10°C until 5°C"_s})));
        room.read(7);
        QCOMPARE(room.heater(), u"");
        for (const double air : {11, 7, 20})
            room.read(air);
        QCOMPARE(room.heater(), u"on");
    }

    void theEarliestOfItsTimesCounts()
    {
        HeatedRoom room(20);
        VERIFY_OK(room.command(u"on Fan"_s));
        VERIFY_OK(room.command(u"off Fan"_s));
        VERIFY_OK(room.keep(heating({u"between 12:00 and 12:01"_s, u"relay Fan off for 10s"_s})));
        room.clock.advance(6s);
        QCOMPARE(room.heater(), u"");
        room.clock.advance(3s);
        QCOMPARE(room.heater(), u"on");
        room.clock.advance(45s);
        QCOMPARE(room.heater(), u"on off");
    }

    void aWriteToARelayThatCannotBeReadIsNoGap()
    {
        Site site({{u"A"_s}, {u"B"_s, u"lcus"_s, {{u"kind"_s, u"mute"_s}}}});
        VERIFY_OK(site.run(u"on B/1"_s));
        VERIFY_OK(site.edit(edit::PutController{{}, {u"Echo"_s, u"A/1"_s, {u"relay B/1 on"_s}}}));
        site.clock.advance(1s);
        VERIFY_OK(site.run(u"on B/1"_s));
        site.clock.advance(1s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
    }

    void aRelayThatIsFoundOnBecomesItsOwn()
    {
        HeatedRoom room(15);
        VERIFY_OK(room.command(u"on A/1,2"_s));
        VERIFY_OK(room.keep());
        VERIFY_OK(room.keep({u"Cool"_s, u"Fan"_s, {u"analog Air above 28°C"_s}}));
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
        VERIFY_OK(room.finish(room.station().shutDown(false)));
        QCOMPARE(room.heater(), u"on off");
    }

    void aLevelMovesAloneOrWithTheOther_data()
    {
        QTest::addColumn<bool>("isUntil");
        QTest::addColumn<bool>("movesBoth");
        QTest::addColumn<QString>("levels");
        QTest::newRow("on") << false << false << "below 20°C until 22°C";
        QTest::newRow("off") << true << false << "below 18°C until 20°C";
        QTest::newRow("on, with off") << false << true << "below 20°C until 24°C";
        QTest::newRow("off, with on") << true << true << "below 16°C until 20°C";
    }
    void aLevelMovesAloneOrWithTheOther()
    {
        QFETCH(bool, isUntil);
        QFETCH(bool, movesBoth);
        QFETCH(QString, levels);
        HeatedRoom room(15);
        VERIFY_OK(room.keep(heating({u"online A"_s, u"analog Air below 18°C until 22°C"_s})));
        VERIFY_OK(room.edit(edit::SetLevel{u"warm"_s, isUntil, 20, movesBoth}));
        const QStringList stored =
            room.serve().workspace().automation().controllers.first().conditions;
        QCOMPARE(stored.first(), u"online A");
        VERIFY_CONTAINS(stored.last(), levels);
    }

    void aPreviewSaysWhatBecomesOfEachRelay_data()
    {
        QTest::addColumn<QString>("relays");
        QTest::addColumn<QString>("condition");
        QTest::addColumn<QString>("note");
        const auto row = [](const char *relays, const char *condition, const char *note) {
            QTest::newRow(note) << relays << condition << note;
        };
        row("A/1,2", "input Window off", "Heater will stay on. Fan will go on.");
        row("Heater", "input Window on", "Heater will go off.");
        row("Fan", "input Window on", "Fan will stay off. Off until Window is on.");
    }
    void aPreviewSaysWhatBecomesOfEachRelay()
    {
        QFETCH(QString, relays);
        QFETCH(QString, condition);
        QFETCH(QString, note);
        HeatedRoom room(15);
        VERIFY_OK(room.keep());
        const Outcome preview = room.settled(room.ask(
            request::Preview{edit::PutController{u"Warm"_s, {u"Warm"_s, relays, {condition}}}}));
        VERIFY_OK(preview);
        QCOMPARE(preview->note, note);
        QCOMPARE(room.relaysOf(u"A"_s), u"1");
    }

    void anUndoIsRefusedIfItWouldSwitchEitherWay()
    {
        HeatedRoom room(15);
        const auto undoOf = [&room](const Edit &edit) {
            const Workspace before = room.serve().workspace();
            std::ignore = room.settled(room.edit(edit));
            return edit::Restore{Difference::between(before, room.serve().workspace()).reversed()};
        };
        const QString refusal = u"would have a controller switch Heater"_s;
        VERIFY_FAILS(room.edit(undoOf(edit::PutController{{}, HeatedRoom::thermostat()})), 4,
                     refusal);
        VERIFY_OK(room.edit(undoOf(edit::SetLevel{u"warm"_s, true, 23})));
        VERIFY_FAILS(room.edit(undoOf(edit::PauseRules())), 4, refusal);
        VERIFY_FAILS(room.edit(undoOf(edit::PauseRules{false})), 4, refusal);
        VERIFY_FAILS(room.edit(undoOf(edit::EnableController{u"Warm"_s, false})), 4, refusal);
    }

    void whatCouldNeverSwitchIsRefused()
    {
        HeatedRoom room(15);
        const QStringList always{u"online A"_s};
        VERIFY_OK(room.edit(edit::Put<Interlock>{{}, {u"Either"_s, u"A/1,2"_s}}));
        VERIFY_FAILS(room.keep({u"Both"_s, u"A/1,2"_s, always}), 4, u"only one of its relays");
        VERIFY_FAILS(room.keep(heating({})), 2, u"at least one condition");
        VERIFY_FAILS(room.keep({u"None"_s, u"A/none"_s, always}), 2, u"relay");
        VERIFY_FAILS(room.keep({u"Brief"_s, u"Heater"_s, always, true, 0s, 0s, 999ms}), 2,
                     u"at least 1 s");
        QCOMPARE(room.relaysOf(u"A"_s), u"none");
    }

    void aWorkspaceHolds256()
    {
        WorkspaceConfig config;
        for (int number = 1; number <= 256; ++number)
            config.automation.controllers.append({u"C%1"_s.arg(number)});
        VERIFY_OK(WorkspaceConfig::fromJson(config.toJson()));
        config.automation.controllers.append({u"One more"_s});
        VERIFY_FAILS(WorkspaceConfig::fromJson(config.toJson()), 2, u"up to 256 controllers");
    }
};

const bool controllerEdits = registered<ControllerEdits>();

} // namespace relaydeck::test

#include "controlleredits.moc"
