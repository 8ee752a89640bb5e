#include "tests/support/suite.h"
#include "tests/ui/windowrig.h"

#include <QComboBox>
#include <QLineEdit>
#include <QSlider>

namespace relaydeck::test {

class Analog : public QObject
{
    Q_OBJECT

    const QString m_type = u"loxone-extension"_s;

private slots:
    void aGaugeShowsTheUsersUnitAndItsExtremes()
    {
        WindowRig rig(m_type);
        rig.click(u"More for analog input 2"_s);
        rig.pick(u"Scale"_s);
        rig.typeInto(u"Shown for 10 V"_s, u"6,0"_s);
        rig.typeInto(u"Unit"_s, u"bar"_s);
        rig.click(u"Set"_s);
        for (const QString &volts : {u"9"_s, u"4"_s}) {
            rig.control(u"analog 2 "_s + volts);
            rig.settle();
        }
        QVERIFY(rig.findWidget(u"Analog in 2: 2.40 bar"_s));
        VERIFY_CONTAINS(rig.visibleText(), u"seen 0.00 to 5.40 bar");
    }

    void theDialogForAllLevelsGoesWithItsBoard()
    {
        WindowRig rig(m_type);
        VERIFY_OK(rig.run(u"set none"_s));
        rig.settle();
        rig.click(u"Choose…"_s);
        QVERIFY(rig.findWidget(u"Set"_s));
        rig.removeBoard();
        rig.settle();
        QVERIFY(!rig.findWidget(u"Set"_s));
    }

    void enteringABandIsOneEventAndAnAlarmIsTold()
    {
        WindowRig rig(m_type);
        rig.click(u"More for analog input 1"_s);
        rig.pick(u"Scale, dial and alarms"_s);
        rig.typeInto(u"Warning above"_s, u"7,5 V"_s);
        rig.typeInto(u"Alarm above"_s, u"7"_s);
        rig.click(u"Set"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"The limits must rise");
        rig.typeInto(u"Alarm above"_s, u"9"_s);
        rig.click(u"Set"_s);
        for (const double volts : {7.6, 7.4, 7.6, 7.4, 9.5, 8.9, 8.0, 7.0}) {
            rig.control(u"analog 1 %1"_s.arg(volts));
            rig.clock.advance(1100ms);
        }
        QCOMPARE(rig.events.filter(u"band"_s).join(u','),
                 u"band 1 warning unknown,band 1 alarm unknown,band 1 warning unknown,band 1 "
                 u"normal unknown");
        rig.click(u"1 alarm"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Analog in 1 on Bench read 9.50 V, above 9.");
        rig.click(u"Show the gauge"_s);
        QVERIFY(rig.tile(u"Analog in 1"_s).isAncestorOf(rig.window.focusWidget()));
        QCOMPARE(rig.switches, QStringList());
    }

    void aGaugeWithoutAGoodReadingSaysWhy()
    {
        WindowRig rig(u"modbus"_s, {{u"registers"_s, u"input 1 signed x0.1 in °C"_s}});
        const auto after = [&rig](const QString &line) {
            rig.control(line);
            rig.clock.advance(2s);
            return rig.visibleText();
        };
        rig.click(u"More for analog input 1"_s);
        rig.pick(u"Scale"_s);
        rig.typeInto(u"Valid up to"_s, u"60"_s);
        rig.click(u"Set"_s);
        VERIFY_CONTAINS(after(u"analog 1 85"_s), u"It reads 85.0 °C, outside its valid range.");
        VERIFY_CONTAINS(after(u"fault broken-sensor"_s), u"It reads -3276.8 °C, the code for no");
        VERIFY_CONTAINS(after(u"fault sensor-failure"_s), u"refused");
        rig.control(u"fault none"_s);
        VERIFY_CONTAINS(after(u"analog 1 21"_s), u" to 21.0 °C");
    }

    void draggingSendsOnlyTheNewestValue()
    {
        WindowRig rig(m_type);
        rig.click(u"1 more…"_s);
        rig.click(u"Set all to 0"_s);
        rig.takeSent();
        auto &slider = rig.find<QSlider>(u"1 Analog out 1"_s);
        slider.setSliderDown(true);
        for (int steps = 1; steps <= 100; ++steps)
            slider.setValue(steps);
        slider.setSliderDown(false);
        rig.settle();
        QCOMPARE(rig.takeSentFrames(),
                 QStringList({u"11FF0A00#3000000001000000"_s, u"11FF0A00#3000000064000000"_s}));
        QCOMPARE(rig.find<QLineEdit>(u"1 Analog out 1 in volts"_s).text(), u"1.00 V");
    }

    void allOffDropsTheValueThatWaitsBehindAWrite()
    {
        WindowRig rig(m_type);
        rig.click(u"1 more…"_s);
        rig.click(u"Set all to 0"_s);
        rig.simulator.setLatency(100ms);
        auto &slider = rig.find<QSlider>(u"1 Analog out 1"_s);
        slider.setSliderDown(true);
        slider.setValue(100);
        rig.clock.advance(20ms);
        slider.setValue(900);
        slider.setSliderDown(false);
        // As over a slow line, where the first write is confirmed while All off is on its way.
        emit rig.backend->switchingAllOff();
        rig.clock.advance(2s);
        QCOMPARE(rig.switches.join(u','), u"analog-out 1 1.00");
    }

    void aCounterShowsHertz()
    {
        WindowRig rig(m_type);
        VERIFY_OK(rig.run(u"config input.4.mode frequency"_s));
        rig.control(u"frequency 4 42"_s);
        rig.clock.advance(1100ms);
        VERIFY_CONTAINS(rig.visibleText(), u"42 Hz");
    }

    void aListenersOutputsAreReadOnly()
    {
        WindowRig rig(m_type, {{roleKey, u"listen"_s}});
        QVERIFY(!rig.find(u"1 Relay 1"_s).isEnabled());
        QVERIFY(!rig.find<QSlider>(u"1 Analog out 1"_s).isEnabled());
    }

    void theDialogMakesTheUserChooseARole()
    {
        WindowRig rig;
        rig.click(u"Add a board"_s);
        rig.choose(u"Type"_s, u"Loxone Extension"_s);
        rig.find<QComboBox>(u"Port"_s).setEditText(u"slcan:"_s + rig.folder.filePath(u"adapter"_s));
        rig.typeInto(u"Serial"_s, u"01FF0A00"_s);
        rig.click(u"Add"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"Choose the role");
        rig.choose(u"Role"_s, u"Master"_s);
        rig.click(u"Scan for addresses"_s);
        VERIFY_CONTAINS(rig.visibleText(), u"parks every extension");
    }
};

const bool analog = registered<Analog>();

} // namespace relaydeck::test

#include "analog.moc"
