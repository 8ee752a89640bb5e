#include "app/workspace/buttons.h"
#include "tests/support/site.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

/// Presses of any input, and the button modes that are made of them.
class Pressing : public QObject
{
    Q_OBJECT

    /// A K8090 named A, and a board with inputs named M.
    struct Doorway : Site {
        explicit Doorway(const QString &type = u"modbus"_s)
            : Site({{u"A"_s}, {u"M"_s, type, {{u"inputs"_s, u"2"_s}}}})
        {
        }

        /// Milliseconds down, up, down and so on. Then there is a long rest.
        void tap(const QList<int> &times)
        {
            for (bool isDown = true; const int time : times) {
                tell(u"M"_s, isDown ? u"input 1 on"_s : u"input 1 off"_s, Millis(time));
                isDown = !isDown;
            }
            tell(u"M"_s, u"input 1 off"_s, 2s);
        }
        const BoardState &stateOf(const Subject &input) const
        {
            return serve().findBoard(input.board)->state();
        }
        Result<ButtonPlan> plan(const ButtonSetup &setup, const Subject &input) const
        {
            return planButton(setup, input, serve().workspace(), stateOf(input));
        }
        Outcome use(const ButtonSetup &setup)
        {
            const Result<ButtonPlan> planned = plan(setup, bell());
            const Outcome stored = planned ? edit(planned->rules) : planned.error();
            clock.advance(1s);
            return stored;
        }
    };

    static Subject bell() { return {u"m"_s, ChannelId::input(0)}; }
    static ChannelList relayOfA(int number) { return {{u"a"_s, RelayMask::only(indexOf(number))}}; }

private slots:
    void eachPressIsOfOneKind_data()
    {
        QTest::addColumn<QList<int>>("times");
        QTest::addColumn<QString>("relays");
        QTest::newRow("short") << QList{100} << "1";
        QTest::newRow("long") << QList{1200} << "2";
        QTest::newRow("double") << QList{100, 200, 100} << "3";
        QTest::newRow("two short ones") << QList{100, 600, 100} << "none";
        QTest::newRow("short, with bounce") << QList{60, 20, 60, 20, 60} << "1";
        QTest::newRow("long, with bounce") << QList{500, 20, 700} << "2";
        QTest::newRow("long, with bounce at its very moment") << QList{980, 30, 700} << "2";
    }
    void eachPressIsOfOneKind()
    {
        QFETCH(QList<int>, times);
        QFETCH(QString, relays);
        Doorway site;
        VERIFY_OK(site.use({PressMode::Toggle, relayOfA(1), {}, u"toggle A/2"_s, u"toggle A/3"_s}));
        site.tap(times);
        QCOMPARE(site.relaysOf(u"A"_s), relays);
    }

    void aPressWaitsForASecondOnlyIfThatWouldMatter()
    {
        Doorway site;
        VERIFY_OK(site.use({PressMode::Toggle, relayOfA(1)}));
        site.tell(u"M"_s, u"input 1 on"_s, 300ms);
        QCOMPARE(site.relaysOf(u"A"_s), u"none");
        site.tell(u"M"_s, u"input 1 off"_s, 150ms);
        QCOMPARE(site.relaysOf(u"A"_s), u"1");
    }

    void everyShortTapOnAPolledInputIsSeen_data()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"modbus", "relay55"})
            QTest::newRow(type) << type;
    }
    void everyShortTapOnAPolledInputIsSeen()
    {
        QFETCH(QString, type);
        Doorway site(type);
        VERIFY_OK(site.use({PressMode::Toggle, relayOfA(1)}));
        for (int taps = 0; taps < 20; ++taps)
            site.tap({60, 7 * taps});
        QCOMPARE(site.edgesOf(u"A"_s, 1).split(u' ').size(), 20);
    }

    void eachModeActsAndIsKnownAgain_data()
    {
        QTest::addColumn<PressMode>("mode");
        QTest::addColumn<QString>("whileHeld");
        QTest::addColumn<QString>("afterwards");
        QTest::newRow("momentary") << PressMode::Momentary << "on" << "on off";
        QTest::newRow("toggle") << PressMode::Toggle << "" << "on";
        QTest::newRow("timed") << PressMode::Timed << "on" << "on";
        QTest::newRow("follow") << PressMode::Follow << "on" << "on off";
    }
    void eachModeActsAndIsKnownAgain()
    {
        QFETCH(PressMode, mode);
        QFETCH(QString, whileHeld);
        QFETCH(QString, afterwards);
        Doorway site;
        const ButtonSetup setup{mode, relayOfA(4)};
        VERIFY_OK(site.use({PressMode::Follow, relayOfA(5)}));
        VERIFY_OK(site.use(setup));
        QCOMPARE(buttonSetupOf(bell(), site.serve().workspace(), site.stateOf(bell())), setup);
        site.tell(u"M"_s, u"input 1 on"_s, 500ms);
        QCOMPARE(site.edgesOf(u"A"_s, 4), whileHeld);
        site.tell(u"M"_s, u"input 1 off"_s, 2s);
        QCOMPARE(site.edgesOf(u"A"_s, 4), afterwards);
        QCOMPARE(site.edgesOf(u"A"_s, 5), u"");
    }

    void aButtonThatIsStuckAtTheStartOpensNoGate_data()
    {
        QTest::addColumn<PressMode>("mode");
        QTest::newRow("momentary") << PressMode::Momentary;
        QTest::newRow("toggle") << PressMode::Toggle;
        QTest::newRow("timed") << PressMode::Timed;
    }
    void aButtonThatIsStuckAtTheStartOpensNoGate()
    {
        QFETCH(PressMode, mode);
        Doorway site;
        VERIFY_OK(site.use({mode, relayOfA(1)}));
        site.kill();
        site.tell(u"M"_s, u"input 1 on"_s);
        site.restart();
        site.clock.advance(5s);
        site.tell(u"M"_s, u"input 1 off"_s, 2s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"");
    }

    void aMomentaryRelayGoesOffIfItsReleaseIsLost()
    {
        Doorway site;
        VERIFY_OK(site.use({PressMode::Momentary, relayOfA(1)}));
        site.tell(u"M"_s, u"input 1 on"_s, 1s);
        site.restart();
        site.clock.advance(3s);
        site.tap({0, 500});
        site.tell(u"M"_s, u"input 1 on"_s, 1s);
        site.tell(u"M"_s, u"unplug"_s, 10s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off on off");
    }

    void theBoardDoesWhatItCanAndIsElseToldToKeepOut()
    {
        Doorway site;
        VERIFY_OK(site.ask(request::Execute{command::ReadSettings{.board = u"a"_s}}));
        const Subject button{u"a"_s, ChannelId::input(0)};
        const ButtonPlan own = *site.plan({PressMode::Timed, relayOfA(1), 90s}, button);
        QVERIFY(own.isByBoard && own.rules.added.isEmpty());
        QCOMPARE(own.settings, (ButtonPlan::SettingTexts{{u"timer.1.delay"_s, u"1 min 30 s"_s},
                                                         {u"button.1.mode"_s, u"timed"_s}}));
        const ButtonPlan other = *site.plan({PressMode::Toggle, relayOfA(2)}, button);
        QVERIFY(!other.isByBoard && other.rules.added.size() == 1);
        QCOMPARE(other.ownMode, u"Toggle");
        QCOMPARE(other.settings, (ButtonPlan::SettingTexts{{u"button.1.mode"_s, u"disabled"_s}}));
        VERIFY_OK(site.edit(edit::SetLimit{relayOfA(1), 1min}));
        QVERIFY(!site.plan({PressMode::Toggle, relayOfA(1)}, button)->isByBoard);
    }

    void aLostReadingIsATrigger()
    {
        Site site({{u"A"_s}, {u"S"_s, u"modbus"_s, {{u"registers"_s, u"input 1 signed"_s}}}});
        VERIFY_OK(site.add({u"Lost"_s, u"analog S/1 lost"_s, u"toggle A/1"_s}));
        site.clock.advance(5s);
        site.tell(u"S"_s, u"fault sensor-failure"_s, 1min);
        site.tell(u"S"_s, u"fault sensor-failure off"_s, 5s);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on");
        site.tell(u"S"_s, u"unplug"_s, 1min);
        QCOMPARE(site.edgesOf(u"A"_s, 1), u"on off");
    }
};

const bool pressing = registered<Pressing>();

} // namespace relaydeck::test

#include "pressing.moc"
