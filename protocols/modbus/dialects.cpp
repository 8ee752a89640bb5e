#include "protocols/modbus/dialects.h"

namespace relaydeck::modbus {

const QList<Dialect> &dialects()
{
    using enum Dialect::Outputs;
    static const LineRegisters waveshare{.unit = 0x4000,
                                         .speedRead = 0x2000,
                                         .speedWritten = 0x2000,
                                         .speeds = {{0, 4800},
                                                    {1, 9600},
                                                    {2, 19200},
                                                    {3, 38400},
                                                    {4, 57600},
                                                    {5, 115200},
                                                    {6, 128000},
                                                    {7, 256000}}};
    static const QList<Dialect> table{
        {.key = u"generic"_s, .label = Text::tr("Any other board or sensor"), .hasFreeMap = true},
        {.key = u"waveshare"_s,
         .label = Text::tr("Waveshare relays (RTU Relay, POE ETH Relay)"),
         .hasModes = true,
         .mayReverseCoils = true,
         .allOff = WriteOne{Table::Coils, allCoils, coilOff},
         .timer = Dialect::Timer::TimedCoils,
         .mostTicks = 0x7FFF,
         .line = waveshare,
         .tellsVersion = true},
        {.key = u"waveshare-analog-in"_s,
         .label = Text::tr("Waveshare Analog Input 8CH"),
         .outputs = None,
         .hasAnalogInputs = true,
         .hasModes = true,
         .line = waveshare,
         .tellsVersion = true},
        {.key = u"waveshare-analog-out"_s,
         .label = Text::tr("Waveshare Analog Output 8CH"),
         .outputs = AnalogRegisters,
         .line = waveshare,
         .tellsVersion = true},
        // This board ignores every off while its own timer runs, so the computer times its pulses.
        {.key = u"eletechsup"_s,
         .label = Text::tr("Eletechsup, with six DIP switches (R421A08…)"),
         .outputs = CommandRegisters,
         .sendsExceptions = false,
         .gap = 50ms},
        {.key = u"lc"_s,
         .label = Text::tr("LC Technology, small, with 1 to 8 relays"),
         .firstUnit = lastUnit,
         .readsWholeBytes = true,
         .allOff = WriteMany{{Table::Coils, 0, 8}, bytesOf({0})},
         .timer = Dialect::Timer::TimerRegisters,
         .mostTicks = 0xFFFF,
         .line = LineRegisters{.speedRead = 0x03E8,
                               .speedWritten = 0x03E9,
                               .speeds = {{2, 4800}, {3, 9600}, {4, 19200}},
                               .isLc = true}},
    };
    return table;
}

const Dialect &dialectOf(Family family)
{
    return dialects().at(static_cast<int>(family));
}

// The registers of Waveshare's analog boards count millivolts or microamperes.
Point analogInput(int index, InputRange range, bool isModelB)
{
    const double volts = isModelB ? 10 : 5;
    const std::array<Range, 5> ranges{{{0, volts, u"V"_s, 2},
                                       {volts / 5, volts, u"V"_s, 2},
                                       {0, 20, u"mA"_s, 2},
                                       {4, 20, u"mA"_s, 2},
                                       {0, 4096, {}, 0}}};
    Point input{.address = static_cast<quint16>(index),
                .factor = range == InputRange::Raw ? 1 : 0.001,
                .range = ranges.at(static_cast<int>(range))};
    // As with 4 to 20 mA, a signal well below its live zero is a broken wire.
    if (range == InputRange::LiveZeroVolts)
        input.valid = {0.9 * input.range.low, input.valueOf(0xFFFF)};
    return input;
}

Point analogOutput(int index, bool isModelB)
{
    return {.table = Table::HoldingRegisters,
            .address = static_cast<quint16>(index),
            .factor = 0.001,
            .range = isModelB ? Range() : Range{0, 20, u"mA"_s, 2}};
}

InputRange shippedRange(bool isModelB)
{
    return isModelB ? InputRange::Volts : InputRange::Milliamperes;
}

QList<Point> Layout::pointsAs(Point::Role role) const
{
    QList<Point> chosen = points;
    chosen.removeIf([role](const Point &point) { return point.role() != role; });
    return chosen;
}

Read Layout::relayRead() const
{
    if (dialect().outputs == Dialect::Outputs::CommandRegisters)
        return {Table::HoldingRegisters, firstRelayRegister, static_cast<quint16>(relays)};
    return {Table::Coils, firstCoil, static_cast<quint16>(dialect().readsWholeBytes ? 8 : relays)};
}

Read Layout::inputRead() const
{
    if (dialect().outputs == Dialect::Outputs::CommandRegisters)
        return {Table::HoldingRegisters, firstInputRegister, static_cast<quint16>(inputs)};
    return {Table::Inputs, firstInput,
            static_cast<quint16>(dialect().readsWholeBytes ? 8 : inputs)};
}

WriteOne Layout::switching(int index, bool on) const
{
    const Read all = relayRead();
    const auto address = static_cast<quint16>(all.start + index);
    if (all.table == Table::Coils)
        return {all.table, address, on ? coilOn : coilOff};
    return {all.table, address, on ? onCommand : offCommand};
}

Request Layout::pulse(int index, Millis length) const
{
    const auto ticks = static_cast<quint16>(length / timerTick);
    if (dialect().timer == Dialect::Timer::TimedCoils)
        return WriteOne{Table::Coils, static_cast<quint16>(firstTimedCoil + index), ticks};
    return WriteMany{{Table::HoldingRegisters,
                      static_cast<quint16>(firstTimerRegister + registersPerTimer * index), 2},
                     wordBytes({onThenOff, ticks})};
}

} // namespace relaydeck::modbus
