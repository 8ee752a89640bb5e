#include "app/core/duration.h"

#include "app/core/text.h"

#include <QRegularExpression>

#include <cmath>

namespace relaydeck {
namespace {

constexpr qsizetype longestText = 64;

std::optional<Millis> unitOf(const QString &word)
{
    static const std::pair<QStringList, Millis> units[] = {
        {{u"ms"_s, u"msec"_s, u"msecs"_s, u"millisecond"_s, u"milliseconds"_s}, 1ms},
        {{u"s"_s, u"sec"_s, u"secs"_s, u"second"_s, u"seconds"_s}, 1s},
        {{u"m"_s, u"min"_s, u"mins"_s, u"minute"_s, u"minutes"_s}, 1min},
        {{u"h"_s, u"hr"_s, u"hrs"_s, u"hour"_s, u"hours"_s}, 1h},
        {{u"d"_s, u"day"_s, u"days"_s}, 24h},
        {{u"w"_s, u"wk"_s, u"week"_s, u"weeks"_s}, 7 * 24h},
    };
    for (const auto &[names, unit] : units) {
        if (names.contains(word))
            return unit;
    }
    return std::nullopt;
}

std::optional<double> millisOfClockForm(const QString &text)
{
    static const QRegularExpression form(
        uR"(^(?:(\d+) ?: ?(?=[0-5]?\d ?:))?(\d+) ?: ?([0-5]\d)$)"_s);
    const auto match = form.match(text);
    if (!match.hasMatch())
        return std::nullopt;
    const auto part = [&](int group) { return match.captured(group).toDouble(); };
    return ((part(1) * 60 + part(2)) * 60 + part(3)) * 1000;
}

std::optional<double> millisOfUnitForm(QString text)
{
    static const QRegularExpression term(
        uR"(^([\d.,]+) ?([a-z]+)(?:\.(?!\d))?(?:,? and (?=\d)|, (?=\d)| ?))"_s);
    // In "1h30" and "2m05" the last unit is left out. "1h5" could be 1h05 or 1h50.
    static const QRegularExpression sixtieths(uR"(^[0-5]\d$)"_s);
    double total = 0;
    Millis previousUnit = Millis::max();
    do {
        if ((previousUnit == 1h || previousUnit == 1min) && sixtieths.match(text).hasMatch())
            return total + text.toDouble() * static_cast<double>((previousUnit / 60).count());
        const auto match = term.match(text);
        const std::optional<double> amount = parseDecimal(match.captured(1));
        const std::optional<Millis> unit = unitOf(match.captured(2));
        if (!amount || !unit || *unit >= previousUnit)
            return std::nullopt;
        total += *amount * static_cast<double>(unit->count());
        previousUnit = *unit;
        text.remove(0, match.capturedLength());
    } while (!text.isEmpty());
    return total;
}

std::optional<double> millisOf(const QString &text)
{
    if (text.size() > longestText)
        return std::nullopt;
    if (const std::optional<double> seconds = parseDecimal(text))
        return *seconds * 1000;
    return text.contains(u':') ? millisOfClockForm(text) : millisOfUnitForm(text);
}

} // namespace

std::optional<double> parseDecimal(const QString &text)
{
    static const QRegularExpression number(
        uR"(^(?![1-9]\d{0,2},\d{3}$)(\d+([.,]\d*)?|[.,]\d+)$)"_s);
    if (text.size() > longestText || !number.match(text).hasMatch())
        return std::nullopt;
    return QString(text).replace(u',', u'.').toDouble();
}

std::optional<double> parseSignedDecimal(const QString &text)
{
    const bool negative = text.trimmed().startsWith(u'-');
    const std::optional<double> amount = parseDecimal(text.trimmed().mid(negative ? 1 : 0));
    return amount && negative ? std::optional(-*amount) : amount;
}

Result<Millis> parseDuration(const QString &text)
{
    const QString typed = text.simplified();
    const std::optional<double> millis = millisOf(plainText(typed).toLower());
    if (!millis) {
        return Error::badInput(
            Text::tr("\"%1\" is not a duration: write it like 250ms, 5s, 1.5s, 2min or 1:30:00.")
                .arg(typed.left(longestText)));
    }
    if (*millis > static_cast<double>(longestDuration.count()))
        return Error::badInput(Text::tr("%1 is too long: the limit is 365 days.").arg(typed));
    return Millis(std::llround(*millis));
}

Result<Millis> parsePositiveDuration(const QString &text)
{
    const Result<Millis> duration = parseDuration(text);
    if (duration && *duration == 0ms)
        return Error::badInput(
            Text::tr("A duration of %1 is too short: give at least 1 ms.").arg(text.trimmed()));
    return duration;
}

QString formatDuration(Millis duration)
{
    if (duration > 0ms && duration < 1s)
        return u"%1 ms"_s.arg(duration.count());
    QStringList parts;
    if (duration >= 1h)
        parts.append(u"%1 h"_s.arg(duration / 1h));
    if (duration % 1h >= 1min)
        parts.append(u"%1 min"_s.arg(duration % 1h / 1min));
    if (duration % 1min > 0ms || parts.isEmpty())
        parts.append(u"%1 s"_s.arg(std::chrono::duration<double>(duration % 1min).count()));
    return parts.join(u' ');
}

QString durationWord(Millis duration)
{
    return formatDuration(duration).remove(u' ');
}

QString formatTimeLeft(Millis remaining)
{
    if (remaining > 1h)
        return formatDuration(std::chrono::ceil<std::chrono::minutes>(remaining));
    return formatDuration(std::chrono::ceil<std::chrono::seconds>(std::max(remaining, 0ms)));
}

} // namespace relaydeck
