#include "app/station/status.h"

#include "app/core/duration.h"

namespace relaydeck {

QString keyOf(ActivityKind kind)
{
    static const QStringList keys =
        u"command pulse delay hold script sequence rule action scan due-off"_s.split(u' ');
    return keys.at(static_cast<int>(kind));
}

QString wordsFor(ActivityKind kind)
{
    const QStringList words{Text::tr("Command"), Text::tr("Pulse"),  Text::tr("Delay"),
                            Text::tr("Hold"),    Text::tr("Script"), Text::tr("Sequence"),
                            Text::tr("Rule"),    Text::tr("Action"), Text::tr("Scan"),
                            Text::tr("Due off")};
    return words.at(static_cast<int>(kind));
}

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
    const QStringList patterns{
        Text::tr("Rule \"%1\" cannot run. %2"), Text::tr("Sequence \"%1\" cannot run. %2"),
        Text::tr("Scene \"%1\" cannot be applied. %2"), Text::tr("The %1 action cannot run. %2")};
    return patterns.at(static_cast<int>(kind)).arg(name, message);
}

QString keyOf(Run::Result result)
{
    static const QStringList keys = u"running done skipped stopped failed unknown"_s.split(u' ');
    return keys.at(static_cast<int>(result));
}

QString Run::resultText() const
{
    const auto seconds = std::chrono::round<std::chrono::seconds>(duration);
    const QStringList texts{Text::tr("running"),
                            seconds > 0s ? Text::tr("done in %1").arg(formatDuration(seconds))
                                         : Text::tr("done"),
                            Text::tr("skipped: %1").arg(reason),
                            Text::tr("stopped: %1").arg(reason),
                            Text::tr("failed: %1").arg(reason),
                            Text::tr("Relaydeck ended before it had noted the result")};
    const QString &text = texts.at(static_cast<int>(result));
    return isTest ? Text::tr("test, %1").arg(text) : text;
}

QString keyOf(MqttStatus::State state)
{
    return u"off idle connecting connected failed"_s.section(u' ', static_cast<int>(state),
                                                             static_cast<int>(state));
}

QString MqttStatus::text() const
{
    const QStringList patterns{Text::tr("The MQTT bridge is off."),
                               Text::tr("The MQTT bridge to %1 runs only with the window or "
                                        "\"serve\", and neither is running."),
                               Text::tr("The MQTT bridge is connecting to %1."),
                               Text::tr("The MQTT bridge is connected to %1."),
                               Text::tr("The MQTT bridge is not connected to %1.")};
    return (QString(patterns.at(static_cast<int>(state))).replace(u"%1"_s, broker) + u' ' + trouble)
        .trimmed();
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
