#include "app/device/event.h"

namespace relaydeck {

std::optional<ChannelKind> Event::channelKind() const
{
    return kind < EventKind::Link ? std::optional(static_cast<ChannelKind>(kind)) : std::nullopt;
}

std::optional<ChannelId> Event::channel() const
{
    const std::optional<ChannelKind> own = kind == EventKind::Band || kind == EventKind::Reading
                                               ? ChannelKind::AnalogInput
                                               : channelKind();
    return own && number > 0 ? std::optional(ChannelId{*own, indexOf(number)}) : std::nullopt;
}

QString Event::unit() const
{
    return isMeasured() ? ownUnit.value_or(unitOf(*channelKind())) : QString();
}

QString Event::valueText() const
{
    return unit().isEmpty() ? value : value + u' ' + unit();
}

QString Event::valueWords() const
{
    static constexpr std::array words{
        QT_TRANSLATE_NOOP("Event", "on"),         QT_TRANSLATE_NOOP("Event", "off"),
        QT_TRANSLATE_NOOP("Event", "online"),     QT_TRANSLATE_NOOP("Event", "offline"),
        QT_TRANSLATE_NOOP("Event", "failed"),     QT_TRANSLATE_NOOP("Event", "normal"),
        QT_TRANSLATE_NOOP("Event", "warning"),    QT_TRANSLATE_NOOP("Event", "alarm"),
        QT_TRANSLATE_NOOP("Event", "good"),       QT_TRANSLATE_NOOP("Event", "refused"),
        QT_TRANSLATE_NOOP("Event", "implausible")};
    for (const char *word : words) {
        if (value == QLatin1StringView(word))
            return QCoreApplication::translate("Event", word);
    }
    return value == u"no-answer-yet" ? Text::tr("no answer yet") : valueText();
}

QString Event::subject() const
{
    if (kind == EventKind::Link)
        return Text::tr("Link");
    if (kind == EventKind::Error)
        return name.isEmpty() ? Text::tr("Command") : name;
    return number == 0 || kind == EventKind::Temperature ? name : titleOf(number, name);
}

QString Event::explanation() const
{
    if (!detail.isEmpty())
        return detail;
    return cause == Cause::Unknown && kind != EventKind::Relay ? QString() : wordsFor(cause);
}

QString keyOf(Cause cause)
{
    switch (cause) {
    case Cause::Connect:
        return u"connect"_s;
    case Cause::Declared:
        return u"declared"_s;
    case Cause::User:
        return u"user"_s;
    case Cause::CommandLine:
        return u"command-line"_s;
    case Cause::Rule:
        return u"rule"_s;
    case Cause::Sequence:
        return u"sequence"_s;
    case Cause::Interlock:
        return u"interlock"_s;
    case Cause::Button:
        return u"button"_s;
    case Cause::Timer:
        return u"timer"_s;
    case Cause::Mqtt:
        return u"mqtt"_s;
    case Cause::Unknown:
        break;
    }
    return u"unknown"_s;
}

Cause causeOf(const QString &key)
{
    for (int cause = 0; cause <= static_cast<int>(Cause::Mqtt); ++cause) {
        if (keyOf(static_cast<Cause>(cause)) == key)
            return static_cast<Cause>(cause);
    }
    return Cause::Unknown;
}

EventKind eventKindOf(const QString &key)
{
    for (int kind = 0; kind <= static_cast<int>(EventKind::Reading); ++kind) {
        if (keyOf(static_cast<EventKind>(kind)) == key)
            return static_cast<EventKind>(kind);
    }
    return EventKind::Error;
}

QString wordsFor(Cause cause)
{
    switch (cause) {
    case Cause::Connect:
        return Text::tr("as found");
    case Cause::Declared:
        return Text::tr("assumed");
    case Cause::User:
        return Text::tr("you");
    case Cause::CommandLine:
        return Text::tr("command line");
    case Cause::Rule:
        return Text::tr("a rule");
    case Cause::Sequence:
        return Text::tr("a sequence");
    case Cause::Interlock:
        return Text::tr("an interlock");
    case Cause::Button:
        return Text::tr("button");
    case Cause::Timer:
        return Text::tr("timer");
    case Cause::Mqtt:
        return Text::tr("MQTT");
    case Cause::Unknown:
        break;
    }
    return Text::tr("cause unknown");
}

QString keyOf(EventKind kind)
{
    switch (kind) {
    case EventKind::Relay:
        return u"relay"_s;
    case EventKind::Input:
        return u"input"_s;
    case EventKind::Frequency:
        return u"frequency"_s;
    case EventKind::AnalogInput:
        return u"analog-in"_s;
    case EventKind::AnalogOutput:
        return u"analog-out"_s;
    case EventKind::Temperature:
        return u"temperature"_s;
    case EventKind::Link:
        return u"link"_s;
    case EventKind::Setting:
        return u"setting"_s;
    case EventKind::Frame:
        return u"frame"_s;
    case EventKind::Band:
        return u"band"_s;
    case EventKind::Reading:
        return u"reading"_s;
    case EventKind::Error:
        break;
    }
    return u"error"_s;
}

} // namespace relaydeck
