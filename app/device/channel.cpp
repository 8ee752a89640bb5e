#include "app/device/channel.h"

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

QString stateKeyOf(const Channel &channel)
{
    if (channel.certainty == Certainty::Unknown)
        return u"unknown"_s;
    return channel.isOn() ? u"on"_s : u"off"_s;
}

} // namespace relaydeck
