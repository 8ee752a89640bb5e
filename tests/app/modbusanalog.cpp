#include "app/boards/modbus/registerlist.h"
#include "app/report/json.h"
#include "app/workspace/parsedrule.h"
#include "app/workspace/scenes.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QJsonArray>

namespace relaydeck::test {
namespace {

class ModbusAnalog : public QObject
{
    Q_OBJECT

    const QString m_type = u"modbus"_s;
    const Rig::Options m_inputs{{u"model"_s, u"waveshare-analog-in"_s}};
    const Rig::Options m_outputs{{u"model"_s, u"waveshare-analog-out"_s}};

private slots:
    void aRegisterListReadsAsPeopleTypeIt_data()
    {
        QTest::addColumn<QString>("result");
        QTest::newRow("input 1") << "input 1";
        QTest::newRow("HOLDING 0x10 unsigned X 0,01 in bar\r\n\r\n input 2 signed ;")
            << "holding 16 x0.01 in bar; input 2 signed";
        QTest::newRow("input 1 signed ×0.1 in °C from −40 to 80")
            << "input 1 signed x0.1 in °C from -40 to 80";
        QTest::newRow("input 1 singed") << "2: \"input 1 singed\": Write a register like";
        QTest::newRow("coil 1") << "2: \"coil 1\": Write a register like";
        QTest::newRow("input 400001") << "2: \"input 400001\": An address is 0 to 65535.";
        QTest::newRow("input 1 x0") << "2: \"input 1 x0\": The factor";
        QTest::newRow("input 1 in 1/min") << "2: \"input 1 in 1/min\": A unit has";
        QTest::newRow("input 1 from 5 to 5") << "2: \"input 1 from 5 to 5\": The gauge's ends";
    }
    void aRegisterListReadsAsPeopleTypeIt()
    {
        QFETCH(QString, result);
        const auto registers = modbus::parseRegisters(QString::fromUtf8(QTest::currentDataTag()));
        QCOMPARE(registers ? modbus::printRegisters(*registers)
                           : verdictOf(registers).left(result.size()),
                 result);
    }

    void aSensorGetsGaugesInItsOwnUnits()
    {
        Rig rig(m_type,
                {{u"registers"_s,
                  u"input 1 signed x0.1 in °C from -40 to 80; input 2 x0.1 in % from 0 to 100"_s}});
        rig.control(u"analog 1 -12.5"_s);
        VERIFY_OK(rig.run(u"status"_s));
        QCOMPARE(rig.state().count(ChannelKind::Relay), 0);
        const QJsonObject gauge =
            toJson(rig.device())[u"analogInputs"].toArray().first().toObject();
        QCOMPARE(gauge[u"value"].toDouble(), -12.5);
        QCOMPARE(gauge[u"unit"].toString(), u"°C");
        QVERIFY(gauge[u"volts"].isNull());
        const Vocabulary vocabulary = rig.station.store().current().vocabulary();
        const auto threshold = [&](const QString &text) { return parseWhen(text, vocabulary); };
        QCOMPARE(std::get<when::Crosses>(*threshold(u"analog 1 below -5°C"_s)).threshold, -5);
        QCOMPARE(std::get<when::Crosses>(*threshold(u"analog 2 above 70 %"_s)).threshold, 70);
        VERIFY_FAILS(threshold(u"analog 1 above 5V"_s), 2, u"is not a value from -40 to 80 °C");
    }

    void aMissingRegisterCostsOnlyItsGauge()
    {
        Rig rig(m_type, {{u"registers"_s, u"input 7"_s}});
        rig.restart({{u"registers"_s, u"input 30001; input 7"_s}});
        VERIFY_FAILS(rig.run(u"status"_s), 1, u"Gauge 1: Unit 1 answers: no such address");
        QCOMPARE(rig.state().channelsWhere(ChannelKind::AnalogInput, &Channel::isKnown).toText(),
                 u"2");
    }

    void statusShowsTheGaugesThatAnswer()
    {
        const SimulatorProgram sensor(m_type, {u"--option"_s, u"registers=input 7 in bar"_s});
        Program status(
            u"relaydeck-cli"_s,
            sensor.naming(u"status"_s)
                + QStringList{u"--option"_s, u"registers=input 30001; input 7 in bar"_s});
        QCOMPARE(status.finish(), 1);
        VERIFY_CONTAINS(status.errors(), u"Gauge 1");
        VERIFY_CONTAINS(status.output(), u"Gauge 2  32768 bar");
    }

    void anOutputTakesOnlyItsOwnUnit()
    {
        Rig rig(m_type, m_outputs);
        rig.connect();
        VERIFY_FAILS(rig.run(u"analog 2 5V"_s), 2, u"is not a current from 0 to 20 mA");
        VERIFY_OK(rig.run(u"analog 2 5 mA"_s));
        QCOMPARE(rig.takeSent(), u"01 06 00 01 13 88 D5 5C 01 03 00 00 00 08 44 0C");
        VERIFY_OK(rig.run(u"analog 1 75%"_s));
        const Scene scene = *sceneOf(u"Day"_s, presentOutputsOf({&rig.device()}),
                                     rig.station.store().current().catalog());
        QCOMPARE(scene.parts.first().levels, u"15mA 5mA 0mA 0mA 0mA 0mA 0mA 0mA");
        VERIFY_OK(rig.run(u"all-off"_s));
        QCOMPARE(rig.switches.join(u','),
                 u"analog-out 2 5.00,analog-out 1 15.00,analog-out 1 0.00,analog-out 2 0.00");
        rig.control(u"fault ignores-writes"_s);
        VERIFY_FAILS(rig.run(u"analog 3 1"_s), 1, u"output 3 does not read back");
    }

    void aStoredCurrentNeverBecomesAVoltage()
    {
        Rig rig(m_type, m_outputs);
        rig.use({.sequences = {{u"Open"_s, u"analog 1 8mA"_s}}});
        BoardConfig config = rig.device().config();
        config.options.insert(u"variant"_s, u"b"_s);
        const Outcome changed = rig.edit(edit::ChangeBoard{config.id, config});
        VERIFY_CONTAINS(remarkOf(changed), u"This breaks");
        QCOMPARE(rig.station.store().current().automation().sequences.first().script,
                 u"analog 1 8mA");
    }

    void aGaugeFollowsTheRangeOnTheBoard()
    {
        Rig rig(m_type, m_inputs);
        rig.use({.rules = {{u"Full"_s, u"analog 2 above 4mA"_s, u"all-off"_s}}});
        rig.connect();
        VERIFY_OK(rig.run(u"config analog-in.1.range 4-20mA"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"01 06 10 00 00 03 CD 0B");
        VERIFY_OK(rig.run(u"config analog-in.2.range 0-5V"_s));
        rig.control(u"analog 2 3.3V"_s);
        rig.clock.advance(1s);
        const Channel &input = rig.state().channel({ChannelKind::AnalogInput, 1});
        QCOMPARE(input.scale().format(input.value), u"3.30 V");
        const Workspace &workspace = rig.station.store().current();
        VERIFY_FAILS(ParsedRule::from(workspace.automation().rules.first(), workspace), 2,
                     u"is not a voltage from 0 to 5 V");
    }

    void aNewLimitJudgesASteadyReadingAtOnce()
    {
        Rig rig(m_type, m_inputs);
        rig.control(u"analog 1 12"_s);
        rig.connect();
        const ChannelId gauge{ChannelKind::AnalogInput, 0};
        rig.setPreferences(gauge, {.bands = {.alarmAbove = 5}});
        QCOMPARE(rig.state().channel(gauge).band, Band::Alarm);
        rig.setPreferences(gauge, {});
        QCOMPARE(rig.state().channel(gauge).band, Band::Normal);
    }

    void aSceneTakesNoStaleOutput()
    {
        Rig rig(m_type, {{u"relays"_s, u"4"_s}});
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(presentOutputsOf({&rig.device()}).value(0).on.toText(), u"1");
        rig.control(u"unplug"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        const BoardOutputs outputs = presentOutputsOf({&rig.device()}).value(0);
        QVERIFY((outputs.on | outputs.off).none());
    }

    void aWaveringReadingIsOneEvent()
    {
        Rig rig(m_type, m_inputs);
        rig.connect();
        for (const char *level : {"12.004", "12.006", "12.004", "12.006"}) {
            rig.control(u"analog 1 "_s + QLatin1StringView(level));
            rig.clock.advance(1s);
        }
        QCOMPARE(rig.events, {u"analog-in 1 12 unknown"_s});
    }
};

const bool modbusAnalog = registered<ModbusAnalog>();

} // namespace
} // namespace relaydeck::test

#include "modbusanalog.moc"
