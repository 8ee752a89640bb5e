#include "tests/plant/plant.h"

#include "app/boards/registry.h"

namespace relaydeck::test {
namespace {

// In each second.
constexpr double pumping = 0.9;
constexpr double draining = 0.3;
constexpr double heating = 0.06;
constexpr double cooling = 0.02;

} // namespace

Plant::Plant(Clock &clock, const QString &folder, const OutputBoard &water, const OutputBoard &heat,
             QRandomGenerator &random)
    : m_clock(clock), m_folder(folder)
{
    const std::array<std::pair<OutputBoard, std::pair<double, double>>, 3> sensors{{
        {{u"modbus"_s, {{u"registers"_s, u"input 0 signed x0.1 in % from 0 to 100"_s}}}, {0, 100}},
        {{u"modbus"_s, {{u"registers"_s, u"input 0 x0.01 in mA from 4 to 20"_s}}}, {4, 20}},
        {{u"loxone-extension"_s, {{roleKey, u"master"_s}}}, {0, 10}},
    }};
    const auto &[sensor, signal] = sensors.at(random.bounded(3));
    m_signal = signal;
    add(u"Water"_s, water);
    add(u"Heat"_s, heat);
    add(u"Level"_s, sensor);
    add(u"Climate"_s, {u"modbus"_s,
                       {{u"registers"_s, u"input 1 signed x0.1 in °C from -40 to 80"_s},
                        {u"inputs"_s, u"1"_s},
                        {u"poll"_s, u"250ms"_s}}});

    const ChannelId gauge{ChannelKind::AnalogInput, 0};
    name(Water, ChannelId::relay(0), u"Pump"_s);
    name(Water, ChannelId::relay(1), u"Valve"_s);
    name(Heat, ChannelId::relay(0), u"Heater"_s);
    name(Level, gauge, u"Tank"_s);
    name(Climate, gauge, u"Air"_s);
    name(Climate, ChannelId::input(0), u"Float"_s);
    board(Level).entry.channels[gauge].preferences.scale = Range{0, 100, u"%"_s};
    showReadings();
}

void Plant::add(const QString &name, const OutputBoard &kind)
{
    const BoardType &type = **findBoardType(kind.type);
    const OptionValues options = *type.parseOptions(kind.options, BoardType::Purpose::Simulation);
    const QString port = (type.medium == Medium::Can ? u"slcan:"_s : QString()) + m_folder + u'/'
                         + QString::number(m_boards.size());
    const BoardConfig config{.name = name,
                             .type = kind.type,
                             .port = port,
                             .options = type.formatOptions(options),
                             .id = name.toLower()};
    Simulator &simulator =
        *m_boards
             .emplace_back(Board{kind, {config}, std::make_unique<Simulator>(m_clock, type.medium)})
             .simulator;
    simulator.addBoard(type.makeFirmware(options));
    if (!kind.fault.isEmpty())
        control(parts.at(m_boards.size() - 1), u"fault "_s + kind.fault);
}

void Plant::name(Part part, ChannelId id, const QString &name)
{
    board(part).entry.channels[id].name = name;
}

void Plant::control(Part part, const QString &line)
{
    if (const Outcome done = board(part).simulator->control(line); !done)
        qFatal("%s: %s", qPrintable(line), qPrintable(done.error().message));
}

void Plant::setPower(Part part, bool isOn)
{
    if (std::exchange(board(part).hasPower, isOn) == isOn)
        return;
    if (board(part).kind.isBlind)
        control(part, isOn ? u"replug"_s : u"unplug"_s);
    else
        control(part, isOn ? u"fault silence off"_s : u"fault silence"_s);
    control(part, u"power-cycle"_s);
}

bool Plant::canFail(Part sensor) const
{
    return board(sensor).kind.type == u"modbus";
}

void Plant::setSensor(Part part, Sensor sensor)
{
    m_sensors.at(part) = sensor;
    control(part,
            sensor == Sensor::Refusing ? u"fault sensor-failure"_s : u"fault sensor-failure off"_s);
    control(part,
            sensor == Sensor::Broken ? u"fault broken-sensor"_s : u"fault broken-sensor off"_s);
}

bool Plant::answers(Part part) const
{
    const Simulator &simulator = *board(part).simulator;
    return simulator.isPlugged() && !simulator.hasFault(u"silence"_s)
           && !simulator.hasFault(u"busy"_s);
}

void Plant::flow()
{
    const double seconds = std::chrono::duration<double>(step).count();
    level = std::clamp(level + seconds * ((isPumping() && !isWellDry ? pumping : 0) - draining),
                       0.0, 100.0);
    air = std::clamp(air + seconds * ((isHeating() ? heating : 0) - cooling), 12.0, 40.0);
    showReadings();
}

void Plant::showReadings()
{
    const auto [empty, full] = m_signal;
    control(Level, u"analog 1 %1"_s.arg(empty + (full - empty) * level / 100, 0, 'f', 2));
    control(Climate, u"analog 1 %1"_s.arg(air, 0, 'f', 1));
    control(Climate, level >= floatLevel ? u"input 1 on"_s : u"input 1 off"_s);
}

} // namespace relaydeck::test
