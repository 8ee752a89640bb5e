#include "app/station/status.h"

#include "app/core/duration.h"

namespace relaydeck {

QString keyOf(ActivityKind kind)
{
    static const QStringList keys =
        u"command pulse delay hold script sequence rule action scan due-off"_s.split(u' ');
    return keys.at(static_cast<int>(kind));
}

QString ActivityInfo::progressText(Instant now) const
{
    QStringList parts;
    if (line > 0)
        parts.append(Text::tr("line %1").arg(line));
    if (end)
        parts.append(*end > now ? Text::tr("%1 left").arg(formatCountdown(*end - now))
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

} // namespace relaydeck
