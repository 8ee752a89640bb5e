#include "app/command/when.h"

#include "app/core/duration.h"
#include "app/core/levels.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr qsizetype longestWhen = 1000;

/// So that a reading which equals the threshold is not beyond it by a rounding error.
double toMillionth(double level)
{
    return std::round(level * 1e6) / 1e6;
}

/// The number, if the text is in the gauge's own unit.
std::optional<double> amountInUnitOf(const Scale &scale, const QString &text)
{
    return takesShownLevels(scale) ? amountIn(scale.shown.unit, text) : std::nullopt;
}

/// A level at the terminal, or with `isDistance` a distance between two levels.
Result<double> levelOf(const QString &text, const Scale &scale, bool isDistance)
{
    const auto &[terminal, shown] = scale;
    const std::optional<double> amount = amountInUnitOf(scale, text);
    if (!amount) {
        Result<double> level =
            isDistance ? parseDistance(text, terminal) : parseLevel(text, terminal);
        if (level || !takesShownLevels(scale))
            return level;
        return Error::badInput(Text::tr("%1 Or use the gauge's unit, as in %2.")
                                   .arg(level.error().message, shown.format(shown.at(0.5))));
    }
    const double share =
        toMillionth(isDistance ? *amount / std::abs(shown.span()) : shown.shareOf(*amount));
    // A scale that only corrects the reading leaves every level valid that the terminal can give.
    const bool isCorrection = unitKey(shown.unit) == unitKey(terminal.unit);
    if ((share < 0 || share > 1) && (!isCorrection || isDistance || !parseLevel(text, terminal)))
        return Error::badInput(Text::tr("%1 is outside the gauge's range of %2 to %3.")
                                   .arg(text, shown.format(shown.low), shown.format(shown.high)));
    return isDistance ? *amount / std::abs(shown.span()) * terminal.span()
                      : terminal.at(shown.shareOf(*amount));
}

Result<Subject> parseOneChannel(const QString &text, ChannelKind kind, const Vocabulary &vocabulary)
{
    const Result<ChannelList> list =
        onlyList(readChannels(text, kind, vocabulary), kind, vocabulary);
    if (!list)
        return list.error();
    const std::optional<int> index = singleIndexOf(*list);
    if (!index)
        return Error::badInput(Text::tr("\"%1\" must name exactly one channel.").arg(text));
    return Subject{list->first().board, ChannelId{kind, *index}};
}

Result<Millis> parseLasting(const QString &text)
{
    return text.isNull() ? Result(0ms) : parsePositiveDuration(text);
}

Result<When> parseChange(const QRegularExpressionMatch &match, const Vocabulary &vocabulary)
{
    const ChannelKind kind =
        match.captured(1).toLower() == u"input" ? ChannelKind::Input : ChannelKind::Relay;
    const Result<Subject> subject = parseOneChannel(match.captured(2), kind, vocabulary);
    const Result<Millis> lasting = subject ? parseLasting(match.captured(4)) : subject.error();
    if (!lasting)
        return lasting.error();
    const QString word = match.captured(3).toLower();
    if (word == u"changes" && *lasting > 0ms)
        return Error::badInput(Text::tr("\"for\" works only with on or off, not with changes."));
    return When(when::Changes{subject->board, *subject->channel,
                              word == u"changes" ? std::nullopt : std::optional(word == u"on"),
                              *lasting});
}

Result<When> parseCrossing(const QRegularExpressionMatch &match, const Vocabulary &vocabulary)
{
    const Result<Subject> subject =
        parseOneChannel(match.captured(1), ChannelKind::AnalogInput, vocabulary);
    const Result<Millis> lasting = subject ? parseLasting(match.captured(6)) : subject.error();
    if (!lasting)
        return lasting.error();
    const Scale scale = subject->channelIn(vocabulary.catalog).scale;
    const Result<double> threshold = levelOf(match.captured(3), scale, false);
    const Result<double> hysteresis =
        match.hasCaptured(4) ? levelOf(match.captured(4), scale, true) : scale.terminal.noise();
    if (!threshold || !hysteresis)
        return (threshold ? hysteresis : threshold).error();
    // On a gauge that runs backwards, a higher reading is a lower level at the terminal.
    const bool isReversed = scale.shown.span() < 0 && amountInUnitOf(scale, match.captured(3));
    const bool isAbove = match.captured(2).toLower() == u"above";
    when::Crosses crossing{subject->board,          subject->channel->index,  isAbove != isReversed,
                           toMillionth(*threshold), toMillionth(*hysteresis), *lasting};
    if (!match.hasCaptured(5))
        return When(crossing);

    const Result<double> until = levelOf(match.captured(5), scale, false);
    if (!until)
        return until.error();
    crossing.until = toMillionth(*until);
    if (crossing.isMet(crossing.threshold, true))
        return When(crossing);
    return Error::badInput(
        (isAbove
             ? Text::tr("The levels are the wrong way round: what starts above %1 must end at a "
                        "lower level, not at %2.")
             : Text::tr("The levels are the wrong way round: what starts below %1 must end at a "
                        "higher level, not at %2."))
            .arg(match.captured(3), match.captured(5)));
}

Result<When> parseLoss(const QRegularExpressionMatch &match, const Vocabulary &vocabulary)
{
    const Result<Subject> subject =
        parseOneChannel(match.captured(1), ChannelKind::AnalogInput, vocabulary);
    const Result<Millis> lasting = subject ? parseLasting(match.captured(2)) : subject.error();
    if (!lasting)
        return lasting.error();
    return When(when::Lost{subject->board, subject->channel->index, *lasting});
}

Result<When> parsePress(const QRegularExpressionMatch &match, const Vocabulary &vocabulary)
{
    const Result<Subject> subject =
        parseOneChannel(match.captured(1), ChannelKind::Input, vocabulary);
    if (!subject)
        return subject.error();
    return When(when::Pressed{subject->board, subject->channel->index,
                              *fromKey<when::Pressed::Kind>(match.captured(2).toLower())});
}

Result<QString> parseBoard(const QString &name, const Catalog &catalog)
{
    const std::optional<Phrase> unquoted = Phrase::withoutQuotes(name);
    const bool isQuoted =
        unquoted && !unquoted->crossesQuotes() && catalog.findBoard(unquoted->text());
    const Result<int> board = catalog.boardNamed(isQuoted ? unquoted->text() : name);
    return board ? Result(catalog.boards()[*board].id) : board.error();
}

Result<When> parseLink(const QString &text, bool online, const Catalog &catalog)
{
    static const QRegularExpression withLasting(u"^(.+) for (.+)$"_s,
                                                QRegularExpression::CaseInsensitiveOption);
    const auto match = withLasting.match(text);
    const Result<QString> whole = parseBoard(text, catalog);
    const Result<QString> first = match.hasMatch() ? parseBoard(match.captured(1), catalog) : whole;
    const Result<Millis> lasting = first ? parseLasting(match.captured(2)) : first.error();
    if (whole && lasting && match.hasMatch())
        return Error::badInput(Text::tr("This is ambiguous: put the board's name in quotes."));
    if (whole)
        return When(when::Link{*whole, online});
    return lasting ? Result(When(when::Link{*first, online, *lasting})) : lasting.error();
}

Result<When> parseInterval(const QString &text)
{
    static const QRegularExpression bareUnit(u"^(second|minute|hour)$"_s,
                                             QRegularExpression::CaseInsensitiveOption);
    // People would read "every 6:30" as a time of day.
    if (text.contains(u':'))
        return Error::badInput(
            Text::tr("Write an interval like every 15min, and a time of day like at 06:30."));
    const Result<Millis> period = parseDuration(text.contains(bareUnit) ? u"1 "_s + text : text);
    if (period && *period < Interval::shortest)
        return Error::badInput(Text::tr("The shortest interval is 1 s."));
    return period ? Result(When(Interval{*period})) : period.error();
}

Result<When> parseBetween(const QRegularExpressionMatch &match)
{
    const Result<Schedule> from = Schedule::parse(match.captured(1));
    const Result<Schedule> to = from ? Schedule::parse(match.captured(2)) : from;
    if (!to)
        return to.error();
    if (!from->days.all())
        return Error::badInput(Text::tr("Write the days last, as in: between 22:00 and 06:00 "
                                        "weekdays. They are those on which the span begins."));
    when::Between between{*from, *to};
    if (std::swap(between.from.days, between.to.days); between.to == *from)
        return Error::badInput(Text::tr("The two times must differ."));
    return When(between);
}

/// About how long the span lasts. With the sun at one end that may be negative, so that a span
/// which the season has squeezed away, such as "06:30 and sunrise", does not last all day.
Millis usualLengthOf(const when::Between &between)
{
    const auto usualTimeOf = [](const Schedule &end) {
        if (!end.sun)
            return Millis(end.time.msecsSinceStartOfDay());
        return (end.sun == SunEvent::Sunrise ? 6h : 18h) + end.offset;
    };
    const Millis shortest = between.from.sun.has_value() == between.to.sun.has_value() ? 0h : -3h;
    return (usualTimeOf(between.to) - usualTimeOf(between.from) - shortest + 48h) % 24h + shortest;
}

Error usageOf(WhenRole role)
{
    if (role == WhenRole::Trigger)
        return Error::badInput(
            Text::tr("Write the trigger like: input Bench/1 on, input Door pressed, relay Pump on "
                     "for 5min, analog Plant/1 above 7.5V, offline Bench, at 06:30 mon-fri, at "
                     "sunset -30min, or every 15min."));
    return Error::badInput(
        Text::tr("Write the condition like: relay Pump off, input Rain off for 24h, %1, online "
                 "Bench, or between sunset and 23:00.")
            .arg(role == WhenRole::While ? u"analog Tank below 20% until 80%"_s
                                         : u"analog Tank below 20%"_s));
}

Result<When> parseForm(const QString &text, const Vocabulary &vocabulary, WhenRole role)
{
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression change(u"^(input|relay) (.+) (on|off|changes)(?: for (.+))?$"_s,
                                           anyCase);
    static const QRegularExpression crossing(
        u"^analog (.+) (above|below) (.+?)(?: hysteresis (.+?))?(?: until (.+?))?(?: for (.+))?$"_s,
        anyCase);
    static const QRegularExpression loss(u"^analog (.+) lost(?: for (.+))?$"_s, anyCase);
    static const QRegularExpression press(u"^input (.+) ((?:long-|double-)?pressed)$"_s, anyCase);
    static const QRegularExpression between(u"^between (.+?) and (.+)$"_s, anyCase);
    const bool isTrigger = role == WhenRole::Trigger;
    if (const auto match = press.match(text); match.hasMatch() && isTrigger)
        return parsePress(match, vocabulary);
    if (const auto match = loss.match(text); match.hasMatch() && isTrigger)
        return parseLoss(match, vocabulary);
    if (const auto match = change.match(text); match.hasMatch())
        return isTrigger || match.captured(3).toLower() != u"changes"
                   ? parseChange(match, vocabulary)
                   : usageOf(role);
    if (const auto match = crossing.match(text); match.hasMatch()) {
        if (match.hasCaptured(5) && role != WhenRole::While)
            return Error::badInput(Text::tr("\"until\" is for a controller, not for a rule."));
        return isTrigger || !match.hasCaptured(4) ? parseCrossing(match, vocabulary)
                                                  : usageOf(role);
    }
    if (const auto match = between.match(text); match.hasMatch() && !isTrigger)
        return parseBetween(match);

    const QString keyword = text.section(u' ', 0, 0).toLower();
    const QString rest = text.section(u' ', 1);
    if ((keyword == u"online" || keyword == u"offline") && !rest.isEmpty())
        return parseLink(rest, keyword == u"online", vocabulary.catalog);
    if (keyword == u"every" && isTrigger)
        return parseInterval(rest);
    if (keyword != u"at" || !isTrigger)
        return usageOf(role);
    const Result<Schedule> schedule = Schedule::parse(rest);
    return schedule ? Result(When(*schedule)) : schedule.error();
}

} // namespace

bool when::Crosses::isMet(double level, bool wasMet) const
{
    const double sign = upwards ? 1 : -1;
    if (wasMet && until)
        return (level - *until) * sign > 0;
    return (level - threshold) * sign > (wasMet ? -hysteresis : 0);
}

when::Between::Span when::Between::spanAround(const QDateTime &moment, const Site &site) const
{
    constexpr int daysToLookAhead = 8;
    constexpr int longestPolarNight = 190;
    const Millis length = usualLengthOf(*this);
    const QDateTime recent = from.nextAfter(moment.addDays(-2), site);
    // The last sunset may be months ago.
    const bool isLongAgo = from.sun && to.sun && from.days.all() && recent > moment;
    for (QDateTime start = isLongAgo ? from.nextAfter(moment.addDays(-longestPolarNight), site)
                                     : recent;
         start.isValid() && start < moment.addDays(daysToLookAhead);
         start = from.nextAfter(start, site)) {
        const QDateTime end = to.nextAfter(start.addMSecs((length - 12h).count()), site);
        if (end > start && end > moment)
            return {start, end};
    }
    return {};
}

bool when::Between::includes(const QDateTime &moment, const Site &site) const
{
    const Span span = spanAround(moment, site);
    return span.from.isValid() && span.from <= moment;
}

bool takesShownLevels(const Scale &scale)
{
    const QString unit = unitKey(scale.shown.unit);
    const QString terminal = unitKey(scale.terminal.unit);
    // Volts and milliamperes are always the signal at the terminal, whatever the gauge shows.
    const bool isSignal = (unit == terminal && (unit == u"v" || unit == u"ma"))
                          || (unit == u"mv" && scale.terminal.isVolts());
    return !unit.isEmpty() && !isSignal && scale.shown != scale.terminal && scale.shown.span() != 0;
}

Result<When> parseWhen(const QString &text, const Vocabulary &vocabulary, WhenRole role)
{
    const QString tidy = text.simplified();
    if (tidy.size() > longestWhen)
        return Error::badInput(
            Text::tr("That is too long: the limit is %1 characters.").arg(longestWhen));
    const Result<When> when = parseForm(tidy, vocabulary, role);
    // Only the changes of inputs and relays are recorded whole.
    if (when && role != WhenRole::Trigger && lastingOf(*when) > 0ms
        && !std::holds_alternative<when::Changes>(*when))
        return usageOf(role);
    return when;
}

bool Subject::isIn(const Catalog &catalog) const
{
    const std::optional<int> place = catalog.findId(board);
    return place && (!channel || channel->index < catalog.boards()[*place].count(channel->kind));
}

Catalog::Channel Subject::channelIn(const Catalog &catalog) const
{
    return catalog.boards()[*catalog.findId(board)].channels[channel->kind].at(channel->index);
}

ChannelList channelListOf(const QList<Subject> &channels)
{
    ChannelList list;
    for (const Subject &one : channels) {
        const auto known = std::ranges::find(list, one.board, &BoardChannels::board);
        (known == list.end() ? list.emplace_back(BoardChannels{one.board}) : *known)
            .channels.set(one.channel->index);
    }
    return list;
}

QList<Subject> relaysIn(const ChannelList &relays)
{
    QList<Subject> each;
    for (const auto &[board, own] : relays) {
        for (const int index : own.indices())
            each.append({board, ChannelId::relay(index)});
    }
    return each;
}

std::optional<Subject> subjectOf(const When &when)
{
    return std::visit<std::optional<Subject>>(
        Overloaded{
            [](const when::Changes &c) { return Subject{c.board, c.channel}; },
            [](const when::Crosses &c) {
                return Subject{c.board, ChannelId{ChannelKind::AnalogInput, c.index}};
            },
            [](const when::Lost &c) {
                return Subject{c.board, ChannelId{ChannelKind::AnalogInput, c.index}};
            },
            [](const when::Pressed &c) { return Subject{c.board, ChannelId::input(c.index)}; },
            [](const when::Link &c) { return Subject{c.board}; },
            [](const auto &) { return std::nullopt; }},
        when);
}

Millis lastingOf(const When &when)
{
    return std::visit(
        [](const auto &given) {
            if constexpr (requires { given.lasting; })
                return given.lasting;
            else
                return 0ms;
        },
        when);
}

bool isStanding(const When &when)
{
    return std::holds_alternative<when::Crosses>(when)
           || (std::holds_alternative<when::Changes>(when) && lastingOf(when) > 0ms);
}

QDateTime nextFiring(const When &when, const QDateTime &now, const Site &site,
                     const QDateTime &lastDue)
{
    const auto *schedule = std::get_if<Schedule>(&when);
    const auto *interval = std::get_if<Interval>(&when);
    // A clock that is set back by more than one period was simply wrong.
    const bool wasSetBack = lastDue.isValid() && now < lastDue
                            && Millis(now.msecsTo(lastDue)) < (interval ? interval->period : 24h);
    const QDateTime &after = wasSetBack ? lastDue : now;
    if (schedule)
        return schedule->nextAfter(after, site);
    return interval ? interval->nextAfter(after, site) : QDateTime();
}

Outcome checkLocationFor(const When &when, const std::optional<Location> &location)
{
    const auto *schedule = std::get_if<Schedule>(&when);
    const auto *between = std::get_if<when::Between>(&when);
    const bool isBySun =
        (schedule && schedule->sun) || (between && (between->from.sun || between->to.sun));
    if (!isBySun || location)
        return Done();
    return Error::badInput(Text::tr(
        "Sunrise and sunset need the workspace's location: set its latitude and longitude."));
}

} // namespace relaydeck
