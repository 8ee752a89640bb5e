#include "app/boards/modbus/options.h"

#include "app/boards/devices/devicefile.h"
#include "app/boards/modbus/registerlist.h"
#include "app/device/boardtype.h"
#include "app/link/exchange.h"

namespace relaydeck::modbus {
namespace {

constexpr int lastAddress = 0xFFFF;

const Dialect &dialectIn(const SettingValues &options)
{
    return dialectOf(static_cast<Family>(options.value(modelKey)));
}

template <typename Test>
std::function<bool(const SettingValues &)> where(Test test)
{
    return [test](const SettingValues &options) { return std::invoke(test, dialectIn(options)); };
}

Result<QString> tidyRegisters(const QString &text)
{
    const Result<QList<Point>> registers = parseRegisters(text);
    return registers ? Result(printRegisters(*registers)) : registers.error();
}

Result<QList<InputRange>> parseRanges(const QString &text)
{
    const Setting range{.key = Text::tr("A range"),
                        .kind = Setting::Kind::Choice,
                        .choices = rangeChoices(false) + rangeChoices(true).first(2)};
    const QStringList words = text.simplified().split(u' ');
    if (words.size() != analogChannels)
        return Error::badInput(Text::tr("Give one for each of the eight inputs, or none."));
    QList<InputRange> ranges;
    for (const QString &word : words) {
        const Result<qint64> code = range.parse(word);
        if (!code)
            return code.error();
        ranges.append(static_cast<InputRange>(*code));
    }
    return ranges;
}

Result<QString> tidyRanges(const QString &text)
{
    const Result<QList<InputRange>> ranges = parseRanges(text);
    return ranges || text.trimmed().isEmpty() ? Result(text.simplified()) : ranges.error();
}

QList<Setting> rareOptions()
{
    const QString onTheWire = Text::tr("Counted from 0. Data sheets often count from 1.");
    QList<Setting> options{
        baudOption(9600),
        {.key = parityKey,
         .label = Text::tr("Parity"),
         .kind = Setting::Kind::Choice,
         .choices = {choiceOf(u"none"_s, Text::tr("None"), Parity::None),
                     choiceOf(u"even"_s, Text::tr("Even"), Parity::Even),
                     choiceOf(u"odd"_s, Text::tr("Odd"), Parity::Odd)},
         .defaultValue = 0},
        {.key = stopBitsKey,
         .label = Text::tr("Stop bits"),
         .kind = Setting::Kind::Choice,
         .choices = {{u"1"_s, u"1"_s, 1}, {u"2"_s, u"2"_s, 2}},
         .defaultValue = 1},
        {.key = timeoutKey,
         .label = Text::tr("Timeout"),
         .help = Text::tr("For each try. By default it is learned."),
         .kind = Setting::Kind::Duration,
         .minimum = 20,
         .maximum = Millis(30s).count()},
        {.key = pollKey,
         .label = Text::tr("Read every"),
         .help = Text::tr("1 s by default; 250 ms with inputs."),
         .kind = Setting::Kind::Duration,
         .minimum = 20,
         .maximum = Millis(1h).count()},
        {.key = framingKey,
         .label = Text::tr("Framing"),
         .help = Text::tr("A network port may carry either RTU or Modbus TCP."),
         .kind = Setting::Kind::Choice,
         .choices = {findOutChoice(),
                     choiceOf(u"rtu"_s, Text::tr("RTU, also over TCP"), Framing::Rtu),
                     choiceOf(u"tcp"_s, Text::tr("Modbus TCP"), Framing::Tcp)},
         .defaultValue = notKnown},
        {.key = firstCoilKey,
         .label = Text::tr("First coil"),
         .help = onTheWire,
         .maximum = lastAddress,
         .defaultValue = 0,
         .appliesTo = where(&Dialect::hasFreeMap)},
        {.key = firstInputKey,
         .label = Text::tr("First input"),
         .help = onTheWire,
         .maximum = lastAddress,
         .defaultValue = 0,
         .appliesTo = where(&Dialect::hasFreeMap)},
        {.key = gapKey,
         .label = Text::tr("Gap"),
         .help = Text::tr("A longer pause between frames, for a board that loses some."),
         .kind = Setting::Kind::Duration,
         .minimum = 1,
         .maximum = 500},
        {.key = coilOrderKey,
         .label = Text::tr("Coil order"),
         .help = Text::tr("Above eight relays, some firmware sends the bytes last first."),
         .kind = Setting::Kind::Choice,
         .choices = {findOutChoice(),
                     choiceOf(u"standard"_s, Text::tr("Standard"), CoilOrder::Standard),
                     choiceOf(u"reversed"_s, Text::tr("Last byte first"), CoilOrder::Reversed)},
         .defaultValue = notKnown,
         .appliesTo = where(
             [](const Dialect &dialect) { return dialect.mayReverseCoils || dialect.hasFreeMap; })},
        {.key = pulsesKey,
         .label = Text::tr("Pulses"),
         .kind = Setting::Kind::Choice,
         .choices = {choiceOf(u"board"_s, Text::tr("Timed by the board"), Timekeeper::Board),
                     choiceOf(u"computer"_s, Text::tr("Timed by the computer"),
                              Timekeeper::Computer)},
         .defaultValue = 0,
         .appliesTo =
             where([](const Dialect &dialect) { return dialect.timer != Dialect::Timer::None; })},
        {.key = rangesKey,
         .label = Text::tr("Ranges"),
         .help = Text::tr("Filled in from the board, for the units in rules."),
         .kind = Setting::Kind::Text,
         .appliesTo = where(&Dialect::hasAnalogInputs),
         .tidy = tidyRanges},
    };
    for (Setting &option : options)
        option.isRare = true;
    return options;
}

} // namespace

Setting unitOption()
{
    return {.key = addressKey,
            .label = Text::tr("Unit address"),
            .help = Text::tr("1 by default, 255 on LC boards."),
            .maximum = lastUnit,
            .withDevice = Setting::WithDevice::Asked};
}

QList<Setting> connectionOptions()
{
    QList<Choice> models;
    for (const Dialect &dialect : dialects())
        models.append({dialect.key, dialect.label, models.size()});
    Setting device = deviceOption(u"modbus"_s);
    device.appliesTo = where(&Dialect::hasFreeMap);
    return QList<Setting>{
               {.key = modelKey,
                .label = Text::tr("Model"),
                .help = Text::tr("The same write means different things to different makes. A scan "
                                 "suggests one."),
                .kind = Setting::Kind::Choice,
                .choices = models,
                .defaultValue = 0,
                .withDevice = Setting::WithDevice::InTheFile},
               device,
               {.key = variantKey,
                .label = Text::tr("Variant"),
                .help = Text::tr("See its label: the board does not tell."),
                .kind = Setting::Kind::Choice,
                .choices = {{u"plain"_s, Text::tr("Plain: made for 0 to 20 mA"), 0},
                            {u"b"_s, Text::tr("(B): made for 0 to 10 V"), 1}},
                .appliesTo = where(&Dialect::isAnalog)},
               unitOption(),
               {.key = relaysKey,
                .label = Text::tr("Relays"),
                .help = Text::tr("8 by default; none if you give gauges."),
                .maximum = RelayMask::capacity,
                .appliesTo = where(&Dialect::hasRelays)},
               {.key = inputsKey,
                .label = Text::tr("Inputs"),
                .help = Text::tr("For models that have them."),
                .maximum = RelayMask::capacity,
                .defaultValue = 0,
                .appliesTo = where(&Dialect::hasRelays)},
               {.key = registersKey,
                .label = Text::tr("Gauges"),
                .help = Text::tr(
                    "For a sensor, browse its registers, or type one a line:\ninput 1 signed x0.1 "
                    "in °C from -40 to 80"),
                .kind = Setting::Kind::Text,
                .appliesTo = where(&Dialect::hasFreeMap),
                .withDevice = Setting::WithDevice::InTheFile,
                .tidy = tidyRegisters},
           }
           + rareOptions();
}

Outcome completeOptions(OptionValues &options)
{
    const Dialect &dialect = dialectIn(options.numbers);
    if (!options.contains(addressKey))
        options.insert(addressKey, dialect.firstUnit);
    if (options.value(addressKey) == broadcast
        && options.known<Framing>(framingKey) != Framing::Tcp)
        return Error{Error::Kind::BadInput,
                     Text::tr("In RTU, unit 0 reaches every board: give a unit from 1 to 255, or "
                              "choose the framing Modbus TCP."),
                     Text::tr("For that, add --option framing=tcp.")};
    // Either would renumber the other's gauges, and so turn rules on other values.
    if (options.contains(deviceKey) && options.contains(registersKey))
        return Error::badInput(Text::tr(
            "Give a device file or typed gauges, not both. The register browser adds to a file."));
    if (dialect.hasRelays() && !options.contains(relaysKey))
        options.insert(relaysKey, options.contains(registersKey) ? 0 : 8);
    // An input's readings are right on either variant; an output's are not.
    if (dialect.outputs == Dialect::Outputs::AnalogRegisters && !options.contains(variantKey))
        return Error{Error::Kind::BadInput,
                     Text::tr("Choose the variant: the same number means milliamperes to the plain "
                              "board and volts to the (B), and neither tells which it is."),
                     Text::tr("Add --option variant=plain or --option variant=b.")};
    const Layout layout = layoutOf(options);
    const qsizetype gauges = layout.pointsAs(Point::Role::Gauge).size();
    const qsizetype bits = layout.pointsAs(Point::Role::Input).size();
    if (dialect.hasRelays() && layout.relays + layout.inputs + gauges + bits == 0)
        return Error::badInput(Text::tr("Give the board a relay, an input or a register."));
    if (std::max(gauges, layout.inputs + bits) > RelayMask::capacity)
        return Error::badInput(Text::tr("A board can have up to %1 gauges, and as many inputs.")
                                   .arg(RelayMask::capacity));
    if (dialect.readsWholeBytes && std::max(layout.relays, layout.inputs) > 8)
        return Error::badInput(Text::tr("This model has at most 8 relays and 8 inputs."));
    if (layout.firstCoil + layout.relays > lastAddress + 1
        || layout.firstInput + layout.inputs > lastAddress + 1)
        return Error::badInput(Text::tr("The last address is %1.").arg(lastAddress));
    if (dialect.line && dialect.line->isLc && options.value(parityKey) != 0)
        return Error::badInput(Text::tr("This model has no parity."));
    return Done();
}

Layout layoutOf(const OptionValues &options)
{
    const Result<QList<Point>> registers = parseRegisters(options.texts.value(registersKey));
    const DeviceFile device = deviceIn(options);
    return {.family = static_cast<Family>(options.value(modelKey)),
            .relays = static_cast<int>(options.value(relaysKey)),
            .inputs = static_cast<int>(options.value(inputsKey)),
            .firstCoil = static_cast<quint16>(options.value(firstCoilKey)),
            .firstInput = static_cast<quint16>(options.value(firstInputKey)),
            .isModelB = options.value(variantKey) != 0,
            .points = *registers + device.points,
            .limits = device.limits};
}

QList<Choice> rangeChoices(bool isModelB)
{
    QList<Choice> choices;
    for (int code = 0; code < static_cast<int>(InputRange::Raw); ++code) {
        const Range range = analogInput(0, static_cast<InputRange>(code), isModelB).range;
        const auto fill = [&range](const QString &pattern) {
            return pattern.arg(range.low).arg(range.high).arg(range.unit);
        };
        choices.append({fill(u"%1-%2%3"_s), fill(Text::tr("%1 to %2 %3")), code});
    }
    return choices << choiceOf(u"raw"_s, Text::tr("Raw count"), InputRange::Raw);
}

QList<InputRange> rangesOf(const OptionValues &options)
{
    const Result<QList<InputRange>> ranges = parseRanges(options.texts.value(rangesKey));
    return ranges ? *ranges
                  : QList<InputRange>(analogChannels, shippedRange(options.value(variantKey) != 0));
}

QString printRanges(const QList<InputRange> &ranges, bool isModelB)
{
    QStringList keys;
    for (const InputRange range : ranges)
        keys.append(rangeChoices(isModelB).at(static_cast<int>(range)).key);
    return keys.join(u' ');
}

} // namespace relaydeck::modbus
