#include "app/command/when.h"

#include "app/core/duration.h"
#include "app/core/volts.h"
#include "app/device/names.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr double defaultHysteresis = 0.1;
constexpr qsizetype longestWhen = 1000;

/// So that a reading which equals the threshold is not beyond it by a rounding error.
double toMicrovolt(double volts)
{
    return std::round(volts * 1e6) / 1e6;
}

/// The number, if the text is in the gauge's own unit.
std::optional<double> amountInUnitOf(const Scale &scale, const QString &text)
{
    static const QRegularExpression form(uR"(^([-−+]?[\d.,]+) ?(.+)$)"_s);
    const auto unitKey = [](const QString &unit) {
        return nameKey(unit).remove(u'°').remove(u' ');
    };
    const auto match = form.match(text);
    const QString unit = unitKey(match.captured(2));
    if (unit.isEmpty() || unit != unitKey(scale.unit) || unit == u"v" || unit == u"mv"
        || scale.low == scale.high)
        return std::nullopt;
    return parseSignedDecimal(match.captured(1).remove(u'+').replace(u'−', u'-'));
}

/// A level, or with `isDifference` a distance between two levels.
Result<double> voltsOf(const QString &text, const Scale &scale, bool isDifference)
{
    const std::optional<double> amount = amountInUnitOf(scale, text);
    if (!amount) {
        Result<double> volts = parseVolts(text);
        if (volts || scale.unit == Scale().unit)
            return volts;
        return Error::badInput(Text::tr("%1 Or use the gauge's unit, as in %2.")
                                   .arg(volts.error().message, scale.format(5)));
    }
    const double span = scale.high - scale.low;
    const double volts = toMicrovolt(
        (isDifference ? *amount / std::abs(span) : (*amount - scale.low) / span) * fullScaleVolts);
    if (volts < 0 || volts > fullScaleVolts)
        return Error::badInput(Text::tr("%1 is outside the gauge's range of %2 to %3.")
                                   .arg(text, scale.format(0), scale.format(fullScaleVolts)));
    return volts;
}

Result<std::pair<QString, int>> parseOneChannel(const QString &text, ChannelKind kind,
                                                const Catalog &catalog)
{
    const Result<ChannelList> list = onlyList(readChannels(text, kind, {catalog}), kind, {catalog});
    if (!list)
        return list.error();
    const std::optional<int> index = singleIndexOf(*list);
    if (!index)
        return Error::badInput(Text::tr("\"%1\" must name exactly one channel.").arg(text));
    return std::pair(list->first().board, *index);
}

Result<When> parseChange(const QRegularExpressionMatch &match, const Catalog &catalog)
{
    const ChannelKind kind =
        match.captured(1).toLower() == u"input" ? ChannelKind::Input : ChannelKind::Relay;
    const auto channel = parseOneChannel(match.captured(2), kind, catalog);
    if (!channel)
        return channel.error();
    const QString word = match.captured(3).toLower();
    return When(when::Changes{channel->first,
                              {kind, channel->second},
                              word == u"changes" ? std::nullopt : std::optional(word == u"on")});
}

Result<When> parseCrossing(const QRegularExpressionMatch &match, const Catalog &catalog)
{
    const auto channel = parseOneChannel(match.captured(1), ChannelKind::AnalogInput, catalog);
    if (!channel)
        return channel.error();
    const auto &[board, index] = *channel;
    const Scale scale =
        catalog.boards()[*catalog.findId(board)].channels[ChannelKind::AnalogInput][index].scale;
    const Result<double> threshold = voltsOf(match.captured(3), scale, false);
    const Result<double> hysteresis =
        match.hasCaptured(4) ? voltsOf(match.captured(4), scale, true) : defaultHysteresis;
    if (!threshold || !hysteresis)
        return (threshold ? hysteresis : threshold).error();
    // On a gauge that runs backwards, a higher reading is a lower voltage.
    const bool isReversed = scale.high < scale.low && amountInUnitOf(scale, match.captured(3));
    return When(when::Crosses{board, index, (match.captured(2).toLower() == u"above") != isReversed,
                              toMicrovolt(*threshold), *hysteresis});
}

Result<When> parseOnline(const QString &name, const Catalog &catalog)
{
    const std::optional<Phrase> unquoted = Phrase::withoutQuotes(name);
    const Result<int> board = catalog.boardNamed(
        unquoted && catalog.findBoard(unquoted->text()) ? unquoted->text() : name);
    return board ? Result(When(when::ComesOnline{catalog.boards()[*board].id})) : board.error();
}

} // namespace

std::optional<std::pair<BoardChannels, ChannelKind>> subjectOf(const When &when)
{
    using Subject = std::pair<BoardChannels, ChannelKind>;
    return std::visit<std::optional<Subject>>(
        Overloaded{
            [](const when::Changes &c) {
                return Subject({c.board, RelayMask::only(c.channel.index)}, c.channel.kind);
            },
            [](const when::Crosses &c) {
                return Subject({c.board, RelayMask::only(c.index)}, ChannelKind::AnalogInput);
            },
            [](const when::ComesOnline &c) { return Subject({c.board}, ChannelKind::Relay); },
            [](const Schedule &) { return std::nullopt; }},
        when);
}

Result<When> parseWhen(const QString &text, const Catalog &catalog)
{
    const QString tidy = text.simplified();
    if (tidy.size() > longestWhen)
        return Error::badInput(
            Text::tr("That trigger is too long: the limit is %1 characters.").arg(longestWhen));
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression change(u"^(input|relay) (.+) (on|off|changes)$"_s, anyCase);
    static const QRegularExpression crossing(
        u"^analog (.+) (above|below) (.+?)(?: hysteresis (.+))?$"_s, anyCase);
    if (const auto match = change.match(tidy); match.hasMatch())
        return parseChange(match, catalog);
    if (const auto match = crossing.match(tidy); match.hasMatch())
        return parseCrossing(match, catalog);
    const QString keyword = tidy.section(u' ', 0, 0).toLower();
    const QString rest = tidy.section(u' ', 1);
    if (keyword == u"online" && !rest.isEmpty())
        return parseOnline(rest, catalog);
    if (keyword == u"at") {
        const Result<Schedule> schedule = Schedule::parse(rest);
        return schedule ? Result(When(*schedule)) : schedule.error();
    }
    return Error::badInput(
        Text::tr("Write the trigger like: input Bench/1 on, analog Plant/1 above "
                 "7.5V, online Bench, or at 06:30 mon-fri."));
}

} // namespace relaydeck
