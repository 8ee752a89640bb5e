#include "app/backend/localbackend.h"
#include "app/sim/simulator.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Every edit can be undone and redone. An undo switches nothing, and overwrites no later edit.
class Undoing : public QObject
{
    Q_OBJECT

    struct Edited : Rig {
        Edited()
        {
            std::ignore = add({.name = u"Shed"_s, .type = u"k8090"_s, .port = simulatedPort});
            use({.interlocks = {{u"Blind"_s, u"Bench/3,4"_s}},
                 .scenes = {{u"Night"_s, {{u"Bench"_s, u"4"_s}, {u"Shed"_s, u"1"_s}}}},
                 .sequences = {{u"Test"_s, u"on \"Bench/Relay 1\" # why\nscene apply Night"_s}},
                 .rules = {
                     {u"Water"_s, u"input Bench/8 on"_s, u"on Bench/1\nwait 1h\noff Bench/1"_s},
                     {.name = u"Lamp"_s,
                      .when = u"offline Shed"_s,
                      .script = u"on Bench/2"_s,
                      .conditions = {u"relay Bench/Relay 1 off"_s}}}});
            runAutomation();
            connect();
        }

        /// Makes the edit, and returns its undo.
        edit::Restore make(const Edit &change)
        {
            const Workspace before = station.store().current();
            std::ignore = ask(change);
            return {Difference::between(before, station.store().current()).reversed()};
        }

        Outcome ask(const Edit &change) { return finish(station.edit(change, true)); }
        QJsonObject stored() { return station.store().current().config().toJson(); }
    };

    static ChannelList relay(int number)
    {
        return {{u"bench"_s, RelayMask::only(indexOf(number))}};
    }

private slots:
    void everyKindOfEditIsUndoneAndRedoneExactly()
    {
        using namespace edit;
        const QList<Edit> edits{
            AddBoard{{u"Rack"_s, u"bv4111"_s, simulatedPort}},
            ChangeBoard{u"shed"_s, {u"Old shed"_s, {}, simulatedPort}},
            RemoveBoard{u"shed"_s},
            SwapPorts{u"desk"_s, u"rack-2"_s},
            AcceptBoard{u"desk"_s},
            RenameChannel{u"bench"_s, ChannelId::relay(0), u"Pump, left"_s},
            SetPreferences{u"bench"_s, ChannelId::relay(0), {.askFirst = true}},
            Put<Interlock>{u"Blind"_s, {u"Shutter"_s, u"Bench/5,6"_s}},
            Put<Scene>{u"Night"_s, {u"Late"_s, {{u"Bench"_s, u"5"_s}}}},
            Put<Sequence>{{}, {u"Rinse"_s, u"pulse Shed/1 1s"_s}},
            Put<Rule>{u"Water"_s, {u"Lawn"_s, u"at 06:30"_s, u"pulse Bench/1 1s"_s}},
            Remove{ItemKind::Rule, u"Water"_s},
            Remove{ItemKind::Scene, u"Night"_s},
            Remove{ItemKind::Interlock, u"Blind"_s},
            SetActions{u"on Bench/1"_s, u"all-off"_s},
            PauseRules{true},
            SetHistoryLimits{10},
            SetLocked{relay(1)},
            SetLimit{relay(1), 1min},
            EnableRule{u"Water"_s, false},
            SetLocation{Location{50.9, 4.4}},
            PutController{{}, {u"Late"_s, u"Bench/7"_s, {u"between 23:00 and 23:30"_s}}, true, 1h},
            PutController{u"Fill"_s, {u"Top up"_s, u"Bench/7"_s, {u"offline Bench"_s}}},
            EnableController{u"Fill"_s, false},
            SetLevel{u"fill"_s, false, 3},
            Remove{ItemKind::Controller, u"Fill"_s},
            ReplaceRules{{u"Water"_s}, {{u"Bell"_s, u"input Bench/8 pressed"_s, u"on Bench/2"_s}}},
            Put<Chart>{u"Pump"_s, {u"Well"_s, {{u"bench"_s, ChannelId::relay(1)}}}},
            RemoveChart{u"Pump"_s},
            Put<Blind>{u"Shade"_s, {u"Awning"_s, u"Desk/1"_s, u"Bench/6"_s, 20s}},
            RemoveBlind{u"Shade"_s},
            ChangeBoard{u"desk"_s, {u"Table"_s, {}, simulatedPort}},
            SetPages{{{u"Shed"_s, {{PageItem::Kind::Heading, u"Late"_s}}}, {u"Yard"_s}}},
            SetFavourites{{{PageItem::Kind::Scene, u"night"_s}}}};
        QSet<std::size_t> kinds;
        for (const Edit &change : edits) {
            Edited rig;
            VERIFY_OK(rig.add({u"Desk"_s,
                               u"lcus"_s,
                               rig.folder.filePath(u"away"_s),
                               {{identityKey, u"LCUS-2, text"_s}}}));
            VERIFY_OK(rig.add({u"Rack 2"_s, u"lcus"_s, rig.folder.filePath(u"gone"_s)}));
            VERIFY_OK(rig.add({u"Probe"_s,
                               u"modbus"_s,
                               rig.folder.filePath(u"lost"_s),
                               {{u"registers"_s, u"input 1"_s}}}));
            VERIFY_OK(rig.ask(PutController{
                {}, {u"Fill"_s, u"Bench/8"_s, {u"analog Probe/1 below 2 until 5"_s}}}));
            VERIFY_OK(rig.ask(Put<Blind>{{}, {u"Shade"_s, u"Desk/1"_s, u"Desk/2"_s, 9s}}));
            VERIFY_OK(rig.ask(Put<Chart>{{}, {u"Pump"_s, {{u"shed"_s, ChannelId::relay(0)}}}}));
            const QJsonObject before = rig.stored();
            const Restore undo = rig.make(change);
            const QJsonObject after = rig.stored();
            QVERIFY2(after != before, qPrintable(QString::number(change.index())));
            VERIFY_OK(rig.ask(undo));
            QCOMPARE(rig.stored(), before);
            VERIFY_OK(rig.ask(Restore{undo.difference.reversed()}));
            QCOMPARE(rig.stored(), after);
            rig.clock.advance(5s);
            QCOMPARE(rig.switches, QStringList());
            kinds.insert(change.index());
        }
        QCOMPARE(kinds.size(), std::variant_size_v<Edit> - 1); // All but the undo itself.
    }

    void anotherProgramsEditOfSomethingElseStaysAndKeepsItsMeaning()
    {
        Edited rig;
        const edit::Restore undo =
            rig.make(edit::RenameChannel{u"bench"_s, ChannelId::relay(4), u"Fan"_s});
        VERIFY_OK(rig.ask(edit::Put<Rule>{{}, {u"Air"_s, u"at 12:00"_s, u"on Fan"_s}}));
        VERIFY_OK(rig.ask(undo));
        QCOMPARE(rig.state().relay(4).name, u"Relay 5");
        VERIFY_OK(rig.runScript(rig.station.store().current().automation().rules.last().script));
        QCOMPARE(rig.switches, {u"relay 5 on"_s});
    }

    void anOvertakenUndoIsRefusedWithTheReason()
    {
        Edited rig;
        const edit::Restore limit = rig.make(edit::SetLimit{relay(1), 1min});
        const edit::Restore disabling = rig.make(edit::EnableRule{u"Lamp"_s, false});
        const edit::Restore removal = rig.make(edit::Remove{ItemKind::Sequence, u"Test"_s});
        VERIFY_OK(rig.ask(edit::SetLimit{relay(1), 2min}));
        VERIFY_OK(rig.ask(edit::Remove{ItemKind::Rule, u"Lamp"_s}));
        VERIFY_OK(rig.rename(0, u"Pump"_s));
        VERIFY_OK(rig.rename(5, u"Relay 1"_s));
        const QJsonObject before = rig.stored();
        VERIFY_FAILS(rig.ask(limit), 2, u"Another program has changed \"Bench\"");
        VERIFY_FAILS(rig.ask(disabling), 2, u"removed or renamed \"Lamp\"");
        VERIFY_FAILS(rig.ask(removal), 2, u"might switch other relays");
        QCOMPARE(rig.stored(), before);
    }

    void anUndoThatWouldSwitchIsRefused()
    {
        Edited rig;
        VERIFY_OK(rig.ask(edit::SetLimit{relay(5), 1s}));
        const edit::Restore limit = rig.make(edit::SetLimit{relay(5)});
        const edit::Restore interlock = rig.make(edit::Remove{ItemKind::Interlock, u"Blind"_s});
        VERIFY_OK(rig.ask(edit::PauseRules{true}));
        const edit::Restore resuming = rig.make(edit::PauseRules{false});
        VERIFY_OK(rig.run(u"on Bench/3-5"_s));
        rig.control(u"press 8"_s);
        rig.clock.advance(5s);
        rig.switches.clear();
        VERIFY_FAILS(rig.ask(limit), 4, u"its longest time on would switch it off");
        VERIFY_FAILS(rig.ask(resuming), 4, u"would cut rule \"Water\" short");
        VERIFY_FAILS(rig.ask(interlock), 4, u"both on");
        rig.clock.advance(5s);
        QCOMPARE(rig.switches, QStringList());

        VERIFY_OK(rig.run(u"all-off"_s));
        VERIFY_OK(rig.ask(limit));
    }
};

const bool undoing = registered<Undoing>();

} // namespace relaydeck::test

#include "undoing.moc"
