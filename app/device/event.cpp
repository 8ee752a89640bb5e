#include "app/device/event.h"

namespace relaydeck {

EventKind eventKindOf(ChannelKind kind)
{
    return *fromKey<EventKind>(keyOf(kind));
}

std::optional<ChannelKind> Event::channelKind() const
{
    return fromKey<ChannelKind>(QLatin1StringView(rowFor(kind).key));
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

} // namespace relaydeck
