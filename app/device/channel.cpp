#include "app/device/channel.h"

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

QString keyOf(ChannelKind kind)
{
    static const QStringList keys{u"relays"_s,       u"inputs"_s,        u"frequencies"_s,
                                  u"analogInputs"_s, u"analogOutputs"_s, u"temperatures"_s};
    return keys.at(static_cast<int>(kind));
}

QString unitOf(ChannelKind kind)
{
    if (kind == ChannelKind::Frequency || kind == ChannelKind::Temperature)
        return kind == ChannelKind::Frequency ? u"Hz"_s : u"°C"_s;
    return isMeasured(kind) ? u"V"_s : QString();
}

QString keyOf(Certainty certainty)
{
    switch (certainty) {
    case Certainty::Confirmed:
        return u"confirmed"_s;
    case Certainty::Assumed:
        return u"assumed"_s;
    case Certainty::Stale:
        return u"stale"_s;
    case Certainty::Unknown:
        break;
    }
    return u"unknown"_s;
}

QString wordsFor(Certainty certainty)
{
    const QStringList words{Text::tr("unknown"), Text::tr("stale"), Text::tr("assumed"),
                            Text::tr("confirmed")};
    return words.at(static_cast<int>(certainty));
}

QString keyOf(NoValue::Kind kind)
{
    return kind == NoValue::Kind::Refused ? u"refused"_s : u"implausible"_s;
}

QString wordsFor(NoValue::Kind kind)
{
    return kind == NoValue::Kind::Refused ? Text::tr("refused") : Text::tr("implausible");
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
