#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"

#include <QComboBox>
#include <QLineEdit>
#include <QListView>

namespace relaydeck::test {

/// Controllers and button modes in the window.
class ControllerViews : public QObject
{
    Q_OBJECT

    /// One Modbus board with Heater, Air and an input.
    struct Room : WindowRig {
        explicit Room(double air)
            : WindowRig(u"modbus"_s,
                        {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                         {u"relays"_s, u"4"_s},
                         {u"inputs"_s, u"1"_s}})
        {
            clock.setTimeZone("UTC");
            std::ignore = rename(0, u"Heater"_s);
            std::ignore =
                edit(edit::RenameChannel{u"bench"_s, {ChannelKind::AnalogInput, 0}, u"Air"_s});
            control(u"analog 1 %1"_s.arg(air));
            clock.advance(2s);
        }
        void keep(const QString &condition = u"analog Air below 18°C until 22°C"_s)
        {
            std::ignore = edit(edit::PutController{{}, {u"Warm"_s, u"Heater"_s, {condition}}});
            clock.advance(1s);
        }
        void start(const QString &pattern)
        {
            pick(u"Automation"_s);
            click(pattern);
        }
        QString card()
        {
            return find<QListView>(u"Cards"_s)
                .model()
                ->index(0, 0)
                .data(Qt::AccessibleDescriptionRole)
                .toString();
        }
        const Automation &stored() const { return backend->workspace().automation(); }
    };

private slots:
    void aThermostatSaysWhatSavingWillDo()
    {
        Room room(15);
        room.start(u"Thermostat"_s);
        room.choose(u"Relay"_s, u"Heater"_s);
        room.choose(u"Condition 1: which"_s, u"Air"_s);
        room.typeInto(u"Condition 1: until"_s, u"17"_s);
        VERIFY_CONTAINS(room.visibleText(), u"wrong way round");
        room.typeInto(u"Condition 1: until"_s, u"21,5"_s);
        VERIFY_CONTAINS(room.visibleText(), u"Air is 15.0 °C now. Heater will go on.");
        QCOMPARE(room.switches, QStringList());
        room.click(u"Save"_s);
        room.settle();
        QCOMPARE(room.switches, {u"relay 1 on"_s});
        VERIFY_CONTAINS(room.card(), u"Keep Heater on while Air is below 18 °C until 21.5 °C");
        VERIFY_CONTAINS(room.card(), u"On until Air reaches 21.5 °C");
        QCOMPARE(room.state().relay(0).preferences.longestOn, 12h);
    }

    void anUndoThatWouldSwitchIsRefused()
    {
        Room room(15);
        room.start(u"Thermostat"_s);
        room.choose(u"Relay"_s, u"Heater"_s);
        room.choose(u"Condition 1: which"_s, u"Air"_s);
        room.click(u"Save"_s);
        room.settle();
        room.pick(u"Undo"_s);
        VERIFY_CONTAINS(room.visibleText(), u"a controller switch Heater at once");
        room.control(u"analog 1 25"_s);
        room.clock.advance(2s);
        room.pick(u"Undo"_s);
        QCOMPARE(room.stored().controllers.size(), 0);
        QCOMPARE(room.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void eveningLightsAskForTheNearestCityAndShowInTheWeek()
    {
        Room room(20);
        room.start(u"Evening lights"_s);
        room.choose(u"Relay"_s, u"Relay 2"_s);
        room.click(u"Save"_s);
        QCOMPARE(room.stored().controllers.size(), 0);
        QVERIFY(room.soon(
            [&room] { return room.find<QComboBox>(u"Condition 1: location"_s).count() > 1; }));
        auto &cities = room.find<QComboBox>(u"Condition 1: location"_s);
        emit cities.activated(cities.findText(u"London, United Kingdom"_s));
        room.settle();
        room.click(u"Save"_s);
        QVERIFY(!room.find(u"Save"_s).isEnabled());
        VERIFY_CONTAINS(room.card(), u"Off until 17:4");
        room.openTab(u"Automation"_s, 5);
        VERIFY_CONTAINS(room.find<QWidget>(u"Week"_s).accessibleDescription(),
                        u"Relay 2: today 17:4");
    }

    void aTileOverridesCountsDownAndGoesBackToAuto()
    {
        Room room(20);
        QVERIFY(!room.findWidget(u"Auto for relay 1"_s));
        room.keep();
        VERIFY_CONTAINS(room.visibleText(), u"Off until Air is below 18 °C.");
        QVERIFY(room.find(u"Auto for relay 1"_s).isChecked());
        room.click(u"On for relay 1"_s);
        room.clock.advance(90s);
        QVERIFY(room.find(u"On for relay 1"_s).isChecked());
        VERIFY_CONTAINS(room.visibleText(), u"On by hand until 13:00 at the latest.");
        VERIFY_CONTAINS(room.visibleText(), u"58 min 30 s left");
        room.click(u"Auto for relay 1"_s);
        room.settle();
        QCOMPARE(room.switches.join(u','), u"relay 1 on,relay 1 off");
    }

    void allOffLeavesAReminderUntilResume()
    {
        Room room(15);
        room.keep();
        room.click(u"All off"_s);
        room.clock.advance(10s);
        VERIFY_CONTAINS(room.visibleText(), u"Paused, and off until it is resumed.");
        room.click(u"Resume"_s);
        room.clock.advance(1s);
        QCOMPARE(room.switches.join(u','), u"relay 1 on,relay 1 off,relay 1 on");
        QVERIFY(!room.visibleText().contains(u"paused", Qt::CaseInsensitive));
    }

    void theComputerTogglesForAnInputWithNoModes()
    {
        Room room(20);
        room.click(u"More for input 1"_s);
        room.pick(u"What the button does"_s);
        room.choose(u"Mode"_s, u"Toggle"_s);
        room.choose(u"Relay"_s, u"Relay 3"_s);
        VERIFY_CONTAINS(room.visibleText(), u"The computer does this");
        room.click(u"Save"_s);
        room.clock.advance(1s);
        for (const QString &line : {u"input 1 on"_s, u"input 1 off"_s}) {
            room.control(line);
            room.settle();
        }
        QCOMPARE(room.switches, {u"relay 3 on"_s});
    }

    void aBoardsOwnModeIsTurnedOffSoThatNoPressActsTwice()
    {
        WindowRig rig;
        rig.click(u"More for relay 1"_s);
        rig.pick(u"What the button does"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"The board does this by itself");
        rig.choose(u"Relay"_s, u"Relay 3"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"own mode (Toggle) would also act");
        rig.click(u"Save"_s);
        rig.clock.advance(1s);
        for (const QString &line : {u"press 1"_s, u"release 1"_s}) {
            rig.control(line);
            rig.settle();
        }
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void aRuleOnAButtonOffersToTurnTheBoardsOwnModeOff()
    {
        WindowRig rig;
        VERIFY_OK(rig.edit(edit::Put<Rule>{{}, {u"Stairs"_s, u"input 1 on"_s, u"on 3"_s}}));
        rig.pick(u"Automation"_s);
        rig.openTab(u"Automation"_s, 1);
        auto &cards = rig.find<QListView>(u"Cards"_s);
        QTest::mouseClick(cards.viewport(), Qt::LeftButton, {}, {40, 20});
        rig.settle();
        VERIFY_CONTAINS(rig.visibleText(), u"own mode (Toggle) also acts");
        rig.click(u"Turn that off"_s);
        rig.clock.advance(1s);
        rig.settle();
        QVERIFY(!rig.visibleText().contains(u"own mode"));
        rig.control(u"press 1"_s);
        rig.clock.advance(1s);
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }
};

const bool controllerViews = registered<ControllerViews>();

} // namespace relaydeck::test

#include "controllerviews.moc"
