#include "app/station/status.h"

#include "app/core/duration.h"

namespace relaydeck {

QString ActivityInfo::progressText(Instant now) const
{
    QStringList parts;
    if (rounds > 0)
        parts.append(Text::tr("round %1 of %2").arg(round).arg(rounds));
    if (line > 0)
        parts.append(Text::tr("line %1").arg(line));
    if (end)
        parts.append(*end > now ? Text::tr("%1 left").arg(formatTimeLeft(*end - now))
                                : Text::tr("due now"));
    return parts.join(u", ");
}

QString Problem::text() const
{
    switch (kind) {
    case ItemKind::Controller:
        return Text::tr("Controller \"%1\" cannot run. %2").arg(name, message);
    case ItemKind::Rule:
        return Text::tr("Rule \"%1\" cannot run. %2").arg(name, message);
    case ItemKind::Sequence:
        return Text::tr("Sequence \"%1\" cannot run. %2").arg(name, message);
    case ItemKind::Scene:
        return Text::tr("Scene \"%1\" cannot be applied. %2").arg(name, message);
    default:
        return Text::tr("The %1 action cannot run. %2").arg(name, message);
    }
}

QString Run::resultText() const
{
    const auto seconds = std::chrono::round<std::chrono::seconds>(duration);
    QString text = wordsFor(result);
    if (result == Result::Done && seconds > 0s)
        text = Text::tr("done in %1").arg(formatDuration(seconds));
    else if (result == Result::Skipped || result == Result::Stopped || result == Result::Failed)
        text += u": "_s + reason;
    return isTest ? Text::tr("test, %1").arg(text) : text;
}

QString MqttStatus::text() const
{
    return (wordsFor(state).replace(u"%1"_s, broker) + u' ' + trouble).trimmed();
}

QString MqttConfig::whoCanSwitch() const
{
    if (isReadOnly)
        return Text::tr(
            "Nobody can switch through the broker. Whoever may read there sees every state.");
    return Text::tr("Whoever may publish to relaydeck/%1/set/# on the broker can switch. Locks, "
                    "interlocks and longest times hold; \"Ask before switching\" cannot ask.")
               .arg(node.isEmpty() ? u"NODE"_s : node)
           + (user.isEmpty()
                  ? u' '
                        + Text::tr(
                            "If the broker wants no password, that is anyone who can reach it.")
                  : QString());
}

} // namespace relaydeck
