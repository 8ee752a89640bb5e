#include "app/command/schedule.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

using Days = std::bitset<7>;
constexpr Days weekdays(0b001'1111);

/// Takes the time off the front of the text. Invalid if there is none.
QTime takeTime(QString &text)
{
    static const QRegularExpression form(
        uR"(^(?:(noon)|(midnight)|(\d\d?)(?:[:.h](\d\d))?(?: ?([ap])\.?m\.?)?)(?: |$))"_s);
    const auto match = form.match(text);
    text.remove(0, match.capturedLength());
    if (match.hasCaptured(1) || match.hasCaptured(2))
        return {match.hasCaptured(1) ? 12 : 0, 0};
    const int hour = match.captured(3).toInt();
    const int minute = match.captured(4).toInt();
    if (!match.hasCaptured(5))
        return match.hasCaptured(4) ? QTime(hour, minute) : QTime(); // "6" may be 18:00.
    if (hour < 1 || hour > 12)
        return {};
    return {hour % 12 + (match.captured(5) == u"p" ? 12 : 0), minute};
}

/// Monday is 0. Takes the start of the name from three letters on, a plural, and a full stop.
std::optional<std::size_t> dayOf(QString word)
{
    static const QStringList names =
        u"monday tuesday wednesday thursday friday saturday sunday"_s.split(u' ');
    if (word.endsWith(u'.'))
        word.chop(1);
    for (std::size_t day = 0; const QString &name : names) {
        if (word.size() >= 3 && ((name + u's').startsWith(word) || word == name.left(3) + u's'))
            return day;
        ++day;
    }
    return std::nullopt;
}

std::optional<Days> daysOf(const QString &item)
{
    if (item == u"daily" || item == u"everyday")
        return ~Days();
    if (item == u"weekdays" || item == u"weekday" || item == u"workdays")
        return weekdays;
    if (item == u"weekends" || item == u"weekend")
        return ~weekdays;
    const QStringList ends = item.split(u'-');
    const std::optional<std::size_t> first = dayOf(ends.first());
    const std::optional<std::size_t> last = dayOf(ends.last());
    // "mon-mon" may be one day, or all.
    if (!first || !last || ends.size() > 2 || (ends.size() == 2 && first == last))
        return std::nullopt;
    Days days;
    for (std::size_t day = *first; !days.test(*last); day = (day + 1) % days.size())
        days.set(day);
    return days;
}

} // namespace

Result<Schedule> Schedule::parse(const QString &text)
{
    static const QRegularExpression dash(uR"( ?[-–] ?| to )"_s);
    static const QRegularExpression leadIn(uR"(^(on|every) (?=\w))"_s);
    static const QRegularExpression separator(uR"(,? and (?=\w)|[ ,])"_s);
    QString rest = text.simplified().toLower();
    Schedule schedule{takeTime(rest)};
    if (!schedule.time.isValid())
        return Error::badInput(
            Text::tr("\"%1\" does not start with a time: write it like 06:30, 18.30 or 6:30 pm.")
                .arg(text.simplified().left(40)));
    rest.replace(u"every day"_s, u"daily"_s).remove(leadIn).replace(dash, u"-"_s);
    for (const QString &item : rest.split(separator, Qt::SkipEmptyParts)) {
        const std::optional<Days> days = daysOf(item);
        if (!days)
            return Error::badInput(
                Text::tr("\"%1\" is not a day: write the days like mon,wed or mon-fri or weekends.")
                    .arg(item.left(40)));
        schedule.days |= *days;
    }
    if (schedule.days.none())
        schedule.days.set();
    return schedule;
}

} // namespace relaydeck
