#include "app/command/schedule.h"

#include "app/core/clock.h"
#include "app/core/duration.h"
#include "app/core/text.h"

#include <QLocale>
#include <QRegularExpression>

namespace relaydeck {
namespace {

using Days = Schedule::Days;
constexpr Days weekdays(0b0011111);

/// Takes the time off the front of the text. Invalid if there is none.
QTime takeTime(QString &text)
{
    static const QRegularExpression form(
        uR"(^(?:(noon)|(midnight)|(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d))?)?)"
        uR"((?: ?([ap])\.?m\.?| ?h)?)(?:,? |$))"_s);
    const auto match = form.match(text);
    text.remove(0, match.capturedLength());
    if (match.hasCaptured(1) || match.hasCaptured(2))
        return {match.hasCaptured(1) ? 12 : 0, 0};
    const int hour = match.captured(3).toInt();
    const int minute = match.captured(4).toInt();
    const int second = match.captured(5).toInt();
    if (!match.hasCaptured(6))
        return match.hasCaptured(4) ? QTime(hour, minute, second) : QTime(); // "6" may be 18:00.
    if (hour < 1 || hour > 12)
        return {};
    return {hour % 12 + (match.captured(6) == u"p" ? 12 : 0), minute, second};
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

/// Takes `sunset -30min` off the front of the text. If it is not there, `Schedule::sun` is empty.
Result<Schedule> takeSun(QString &text)
{
    constexpr qsizetype mostOffsetWords = 8;
    static const QRegularExpression form(uR"(^sun(rise|set)(?: ?([-+]) ?| |$))"_s);
    const auto match = form.match(text);
    if (!match.hasMatch())
        return Schedule();
    text.remove(0, match.capturedLength());
    Schedule schedule{.sun = match.captured(1) == u"rise" ? SunEvent::Sunrise : SunEvent::Sunset};
    if (!match.hasCaptured(2))
        return schedule;
    // "-30" and "-1:30" would be read as seconds, where people mean minutes.
    static const QRegularExpression unit(u"[a-z]"_s);
    const QStringList words = text.split(u' ');
    for (qsizetype count = std::min(words.size(), mostOffsetWords); count > 0; --count) {
        const QString typed = words.first(count).join(u' ');
        const Result<Millis> offset = parseDuration(typed);
        if (!offset || *offset > Schedule::longestOffset || !typed.contains(unit))
            continue;
        schedule.offset = match.captured(2) == u"+" ? *offset : -*offset;
        text = words.sliced(count).join(u' ');
        return schedule;
    }
    return Error::badInput(Text::tr("Give the offset from sunrise or sunset with its unit, and of "
                                    "12 h at most, as in sunset -30min."));
}

QDateTime firstMomentOf(QDate date, QTime time, const QTimeZone &zone)
{
    const QDateTime asUtc =
        utcFromMillis(time.msecsSinceStartOfDay()).addDays(QDate(1970, 1, 1).daysTo(date));
    for (const int side : {-1, 1}) {
        const int offset = zone.offsetFromUtc(asUtc.addDays(side));
        if (zone.offsetFromUtc(asUtc.addSecs(-offset)) == offset)
            return asUtc.addSecs(-offset);
    }
    return zone.nextTransition(asUtc.addDays(-1)).atUtc;
}

QDate localDateOf(const QDateTime &moment, const QTimeZone &zone)
{
    return moment.toUTC().addSecs(zone.offsetFromUtc(moment)).date();
}

} // namespace

QString formatTimeOfDay(QTime time)
{
    return time.toString(time.second() == 0 ? u"HH:mm" : u"HH:mm:ss");
}

Result<Schedule> Schedule::parse(const QString &text)
{
    static const QRegularExpression dash(uR"( ?- ?| to )"_s);
    static const QRegularExpression leadIn(uR"(^(on|every) (?=\w))"_s);
    static const QRegularExpression separator(uR"(,? and (?=\w)|[ ,])"_s);
    QString rest = plainText(text).toLower();
    const Result<Schedule> bySun = takeSun(rest);
    if (!bySun)
        return bySun;
    Schedule schedule = bySun->sun ? *bySun : Schedule{takeTime(rest)};
    if (!schedule.sun && !schedule.time.isValid())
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

QList<std::pair<int, int>> Schedule::dayRanges() const
{
    QList<std::pair<int, int>> ranges;
    for (std::size_t first = 0; first < days.size(); ++first) {
        if (!days.test(first))
            continue;
        std::size_t last = first;
        while (last + 1 < days.size() && days.test(last + 1))
            ++last;
        last = last - first < 2 ? first : last;
        ranges.emplace_back(static_cast<int>(first + 1), static_cast<int>(last + 1));
        first = last;
    }
    return ranges;
}

QString Schedule::toText() const
{
    QStringList words{sun ? keyOf(*sun) : formatTimeOfDay(time)};
    if (offset != 0ms)
        words.append((offset < 0ms ? u'-' : u'+') + durationWord(std::chrono::abs(offset)));
    const auto nameOf = [](int day) {
        return QLocale::c().dayName(day, QLocale::ShortFormat).toLower();
    };
    QStringList items;
    for (const auto &[first, last] : dayRanges())
        items.append(first == last ? nameOf(first) : nameOf(first) + u'-' + nameOf(last));
    if (!days.all())
        words.append(items.join(u','));
    return words.join(u' ');
}

QDateTime Schedule::nextAfter(const QDateTime &moment, const Site &site) const
{
    constexpr int daysToSearch = 380;
    if (sun && !site.location)
        return {};
    // With an offset, or far from the zone's meridian, an earlier date's sunrise or sunset may be
    // next.
    QDate date = localDateOf(moment, site.zone).addDays(sun ? -2 : 0);
    for (int searched = 0; searched < daysToSearch; ++searched, date = date.addDays(1)) {
        const QDateTime event =
            sun ? sunTime(*sun, date, *site.location) : firstMomentOf(date, time, site.zone);
        if (event.isValid() && event.addMSecs(offset.count()) > moment
            && includes(localDateOf(event, site.zone)))
            return event.addMSecs(offset.count());
    }
    return {};
}

QDateTime Interval::nextAfter(const QDateTime &moment, const Site &site) const
{
    const qint64 shift = qint64(1000) * site.zone.standardTimeOffset(moment);
    const qint64 passed = (moment.toMSecsSinceEpoch() + shift) / period.count();
    return utcFromMillis((passed + 1) * period.count() - shift);
}

} // namespace relaydeck
