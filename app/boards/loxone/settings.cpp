#include "app/boards/loxone/settings.h"

#include "app/core/duration.h"
#include "protocols/loxone/codec.h"

namespace relaydeck::loxone {
namespace {

constexpr auto inputMode = "input.%1.mode"_L1;
constexpr auto inputInterval = "input.%1.interval"_L1;
constexpr auto deadBand = "analog-in.%1.dead-band"_L1;
constexpr auto average = "analog-in.%1.average"_L1;
constexpr auto analogInterval = "analog-in.%1.interval"_L1;
constexpr auto fadeRate = "analog-out.%1.fade"_L1;
constexpr auto curve = "analog-out.%1.curve"_L1;
constexpr int millivoltsPerCount = 1000 / countsPerVolt;

QString keyFor(QLatin1StringView pattern, int index)
{
    return QString(pattern).arg(numberOf(index));
}

/// Repeats each setting in `models` for every channel. Its key has a `%1` for the channel's number.
SettingSection sectionOf(const QString &title, const QString &help, ChannelKind kind, int count,
                         const QList<Setting> &models)
{
    SettingSection section{title, help};
    for (const Setting &model : models) {
        for (int index = 0; index < count; ++index) {
            Setting &setting = section.settings.emplace_back(model);
            setting.key = model.key.arg(numberOf(index));
            setting.channel = ChannelId{kind, index};
        }
    }
    return section;
}

Setting timeSetting(const QString &pattern, const QString &help, Millis defaultValue)
{
    return {
        .key = pattern,
        .label = Text::tr("Interval"),
        .help = help,
        .kind = Setting::Kind::Duration,
        .maximum = longestTime.count(),
        .defaultValue = defaultValue.count(),
        .nearest = [](qint64 requested) { return timeOf(timeCodeOf(Millis(requested))).count(); }};
}

Setting averageSetting()
{
    Setting setting{
        .key = average,
        .label = Text::tr("Average"),
        .help = Text::tr(
            "An averaged input reports once a period, and ignores its dead band and interval."),
        .kind = Setting::Kind::Choice,
        .choices = {{u"off"_s, Text::tr("Off"), 0}},
        .defaultValue = 0};
    std::array periods = averagingPeriods;
    std::sort(periods.begin(), periods.end());
    for (const Millis period : periods)
        setting.choices.append(
            {formatDuration(period).remove(u' '), formatDuration(period), period.count()});
    return setting;
}

quint16 analogModeOf(const SettingValues &values, int index)
{
    const auto *period = std::find(averagingPeriods.begin(), averagingPeriods.end(),
                                   Millis(values.value(keyFor(average, index))));
    if (period != averagingPeriods.end())
        return static_cast<quint16>(firstAverageCode + (period - averagingPeriods.begin()));
    return static_cast<quint16>(values.value(keyFor(deadBand, index)) / millivoltsPerCount);
}

} // namespace

QList<SettingSection> settingSections()
{
    return {
        sectionOf(
            Text::tr("Inputs"),
            Text::tr("The Extension forgets its settings without power, so Relaydeck keeps them "
                     "and sends them at each start."),
            ChannelKind::Input, inputCount,
            {{.key = inputMode,
              .label = Text::tr("Mode"),
              .help = Text::tr("A frequency input counts up to 150 Hz, and reports once a second."),
              .kind = Setting::Kind::Choice,
              .choices = {{u"digital"_s, Text::tr("Digital"), 0},
                          {u"frequency"_s, Text::tr("Frequency"), 1}},
              .defaultValue = 0},
             timeSetting(inputInterval,
                         Text::tr("The least time between two reports of a digital input; a "
                                  "shorter pulse may be lost."),
                         0ms)}),
        sectionOf(
            Text::tr("Analog inputs"), {}, ChannelKind::AnalogInput, analogCount,
            {{.key = deadBand,
              .label = Text::tr("Dead band"),
              .help = Text::tr("A change is reported when it is larger than the dead band."),
              .kind = Setting::Kind::Voltage,
              .maximum = qint64(fullScale - 1) * millivoltsPerCount,
              .defaultValue = 20,
              .nearest =
                  [](qint64 requested) {
                      return (requested + millivoltsPerCount / 2) / millivoltsPerCount
                             * millivoltsPerCount;
                  }},
             timeSetting(analogInterval,
                         Text::tr("The interval is the least time between two reports."), 100ms),
             averageSetting()}),
        sectionOf(
            Text::tr("Analog outputs"),
            Text::tr("These can move a live output, so they are sent only when you change "
                     "one, or with the first write."),
            ChannelKind::AnalogOutput, analogCount,
            {{.key = fadeRate,
              .label = Text::tr("Fade, % a second"),
              .help = Text::tr("A fade of 0 jumps at once."),
              .maximum = 100,
              .defaultValue = 0,
              .nearest = [](qint64 requested) { return nearestFade(static_cast<int>(requested)); }},
             {.key = curve,
              .label = Text::tr("Curve"),
              .help = Text::tr(
                  "The perception curve suits lamps: asked for 5 V, the output gives 2.5 V."),
              .kind = Setting::Kind::Choice,
              .choices = {{u"linear"_s, Text::tr("Linear"), 0},
                          {u"perception"_s, Text::tr("Perception"), 1}},
              .defaultValue = 0}}),
    };
}

bool isOutputSetting(const QString &key)
{
    return key.startsWith(u"analog-out.");
}

bool isCounter(const SettingValues &values, int input)
{
    return values.value(keyFor(inputMode, input)) != 0;
}

QList<Message> inputSetupOf(const SettingValues &values)
{
    const auto timeCode = [&values](QLatin1StringView pattern, int index) {
        return timeCodeOf(Millis(values.value(keyFor(pattern, index))));
    };
    QList<Message> frames;
    const auto receiptBits = [&frames] {
        const auto place = frames.size();
        return static_cast<quint16>(1U << place | (place == 0 ? Receipt::replace : 0U)
                                    | (place == 4 ? Receipt::wanted : 0U));
    };
    for (int first = 0; first < analogCount; first += 2) {
        frames.append(
            AnalogInputSetup{first / 2,
                             {analogModeOf(values, first), timeCode(analogInterval, first),
                              analogModeOf(values, first + 1), timeCode(analogInterval, first + 1)},
                             receiptBits()});
    }
    for (int first = 0; first < inputCount; first += 4) {
        DigitalInputSetup setup{first / 4, {}, receiptBits()};
        for (int slot = 0; slot < 4; ++slot)
            setup.values.at(slot) = isCounter(values, first + slot)
                                        ? counterCode
                                        : timeCode(inputInterval, first + slot);
        frames.append(setup);
    }
    return frames;
}

Message inputQueryOf(const SettingValues &values)
{
    const QList<Message> frames = inputSetupOf(values);
    DigitalInputSetup query = std::get<DigitalInputSetup>(frames.last());
    for (const Message &frame : frames) {
        const auto *digital = std::get_if<DigitalInputSetup>(&frame);
        if (digital && std::ranges::count(digital->values, counterCode) == 0)
            query = *digital;
    }
    query.receiptBits |= Receipt::wanted;
    return query;
}

AnalogOutputSetup outputSetupOf(const SettingValues &values)
{
    AnalogOutputSetup setup;
    for (int index = 0; index < analogCount; ++index) {
        setup.linear.at(index) = values.value(keyFor(curve, index)) == 0;
        setup.fade.at(index) = static_cast<int>(values.value(keyFor(fadeRate, index)));
    }
    return setup;
}

SettingValues settingsIn(const Message &message)
{
    SettingValues values;
    for (int slot = 0; slot < 4; ++slot) {
        if (const auto *digital = std::get_if<DigitalInputSetup>(&message)) {
            const quint16 code = digital->values.at(slot);
            values.insert(keyFor(inputMode, digital->group * 4 + slot),
                          code == counterCode ? 1 : 0);
            if (code != counterCode)
                values.insert(keyFor(inputInterval, digital->group * 4 + slot),
                              timeOf(code).count());
        } else if (const auto *outputs = std::get_if<AnalogOutputSetup>(&message)) {
            values.insert(keyFor(curve, slot), outputs->linear.at(slot) ? 0 : 1);
            values.insert(keyFor(fadeRate, slot), outputs->fade.at(slot));
        } else if (const auto *analog = std::get_if<AnalogInputSetup>(&message);
                   analog && slot % 2 == 0) {
            const int index = analog->pair * 2 + slot / 2;
            const quint16 mode = analog->values.at(slot);
            values.insert(keyFor(average, index),
                          mode >= firstAverageCode ? averagingPeriodOf(mode).count() : 0);
            if (mode < firstAverageCode)
                values.insert(keyFor(deadBand, index), qint64(mode) * millivoltsPerCount);
            values.insert(keyFor(analogInterval, index),
                          timeOf(analog->values.at(slot + 1)).count());
        }
    }
    return values;
}

} // namespace relaydeck::loxone
