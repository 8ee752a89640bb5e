#include "app/device/channel.h"

#include <QMap>

#include <cmath>

namespace relaydeck {

const std::optional<Countdown> &Channel::countdown() const
{
    const auto endOf = [](const std::optional<Countdown> *timer) {
        return std::pair(!*timer, *timer ? (*timer)->end.value_or(Instant::max()) : Instant::max());
    };
    return *std::ranges::min({&computerTimer, &delayTimer, &boardTimer}, {}, endOf);
}

QString titleOf(int number, const QString &name)
{
    const QString digits = QString::number(number);
    return name.endsWith(u' ' + digits) ? name : digits + u' ' + name;
}

double Scale::apply(double value) const
{
    return shown == terminal ? value
                             : shown.low + shown.span() * (value - terminal.low) / terminal.span();
}

Scale ChannelPreferences::scaleOn(const Range &terminal) const
{
    Range shown = scale.value_or(terminal);
    shown.low += offset;
    shown.high += offset;
    return {terminal, shown};
}

Range ChannelPreferences::dialOn(const Range &terminal) const
{
    Range dial = scale.value_or(terminal);
    std::tie(dial.low, dial.high) = std::pair(dialFrom.value_or(std::min(dial.low, dial.high)),
                                              dialTo.value_or(std::max(dial.low, dial.high)));
    return dial;
}

QString listKeyOf(ChannelKind kind)
{
    using enum ChannelKind;
    static const QMap<ChannelKind, QString> keys{{Relay, u"relays"_s},
                                                 {Input, u"inputs"_s},
                                                 {Frequency, u"frequencies"_s},
                                                 {AnalogInput, u"analogInputs"_s},
                                                 {AnalogOutput, u"analogOutputs"_s},
                                                 {Temperature, u"temperatures"_s}};
    return keys.value(kind);
}

QString unitOf(ChannelKind kind)
{
    if (kind == ChannelKind::Frequency || kind == ChannelKind::Temperature)
        return kind == ChannelKind::Frequency ? u"Hz"_s : u"°C"_s;
    return isMeasured(kind) ? u"V"_s : QString();
}

QString loadKeyOf(const Channel &relay)
{
    if (relay.certainty == Certainty::Unknown)
        return u"unknown"_s;
    return relay.isOn() ? u"off"_s : u"on"_s;
}

std::optional<NoValue> objectionTo(double reading, const Channel &channel)
{
    // What the common DS18B20 libraries give for a probe that does not answer.
    constexpr double missingProbe = -127;
    // NAMUR NE 43: a 4 to 20 mA loop that carries less is broken.
    constexpr double leastLoopCurrent = 3.6;

    const Range &terminal = channel.range;
    const Scale scale = channel.scale();
    const auto objection = [](const QString &text) {
        return NoValue{NoValue::Kind::Implausible, text};
    };
    if (!std::isfinite(reading))
        return objection(Text::tr("It reads no number."));
    if (terminal.unit == u"°C" && reading == missingProbe)
        return objection(
            Text::tr("It reads %1, as a missing probe does.").arg(terminal.format(reading)));
    if (terminal.unit == u"mA" && terminal.low == 4 && terminal.high == 20
        && reading < leastLoopCurrent)
        return objection(
            Text::tr("It reads %1, as a broken current loop does.").arg(terminal.format(reading)));
    const double shown = scale.apply(reading);
    if (shown < channel.preferences.validFrom.value_or(shown)
        || shown > channel.preferences.validTo.value_or(shown))
        return objection(
            Text::tr("It reads %1, outside its valid range.").arg(scale.format(reading)));
    return std::nullopt;
}

QString stateKeyOf(const Channel &channel)
{
    if (channel.certainty == Certainty::Unknown)
        return u"unknown"_s;
    return channel.isOn() ? u"on"_s : u"off"_s;
}

} // namespace relaydeck
