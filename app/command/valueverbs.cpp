#include "app/command/valueverbs.h"

#include "app/core/duration.h"
#include "app/core/levels.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

/// "1 d 2 h 3 min and 4 s 5 ms", with room to spare.
constexpr qsizetype mostDurationWords = 16;
constexpr qsizetype mostLevelWords = qsizetype(2) * RelayMask::capacity;

/// Reads the first `count` words, for each count from `fewest` to `most`, as channels, and the rest
/// as a value. Without a reading, the failure is that of the split that came closest to one.
template <typename Value, typename ParseValue, typename Make>
Readings<Command> readEachSplit(const Arguments &arguments, ChannelKind kind, qsizetype fewest,
                                qsizetype most, ParseValue parseValue, Make make)
{
    Readings<Command> readings;
    std::optional<Error> badValue;
    std::optional<Error> badChannels;
    std::optional<Error> lastFailure;
    for (qsizetype count = std::max<qsizetype>(fewest, 1); count <= most; ++count) {
        const Phrase names = Phrase::join(arguments.words.first(count));
        const Readings<ChannelList> lists = readChannels(names, kind, arguments.vocabulary);
        const Result<Value> value = parseValue(textsOf(arguments.words.sliced(count)));
        lastFailure = lists.failure();
        if (lists.isEmpty() && value && !badChannels)
            badChannels = lists.failure();
        for (const auto &list : lists.all()) {
            const Result<Command> command =
                value ? make(list.value, *value, names.text()) : value.error();
            if (command)
                readings.add({*command, list.fit, list.objection});
            else
                badValue = command.error();
        }
    }
    if (!readings.isEmpty())
        return readings;
    return badValue ? *badValue : badChannels.value_or(*lastFailure);
}

Result<std::optional<Millis>> parseLength(const QStringList &words)
{
    if (words.isEmpty())
        return std::optional<Millis>();
    // The comma of "1 ,5" belongs to the list.
    if (words.first().startsWith(u','))
        return Error::badInput(Text::tr("Write the relays like 1,3 and the duration like 0.5s."));
    const Result<Millis> length = parsePositiveDuration(words.join(u' '));
    return length ? Result(std::optional(*length)) : length.error();
}

} // namespace

Readings<Command> readRelaysAndLength(const Arguments &arguments, TimedCommandMaker make)
{
    const qsizetype size = arguments.words.size();
    return readEachSplit<std::optional<Millis>>(
        arguments, ChannelKind::Relay, size - mostDurationWords, size, parseLength,
        [make](const ChannelList &relays, std::optional<Millis> length,
               const QString &typed) -> Result<Command> {
            static const QRegularExpression halfSpacedRange(uR"((?:^|[,/]) ?(\d+) (-\d+)$)"_s);
            if (const auto match = halfSpacedRange.match(typed); match.hasMatch())
                return Error::badInput(
                    Text::tr("\"%2\" is not a duration. For a range of relays, write %1%2.")
                        .arg(match.captured(1), match.captured(2)));
            return make(relays, length);
        });
}

Readings<Command> readOverride(const Arguments &arguments)
{
    const auto parseValue = [](const QStringList &words) -> Result<command::Override> {
        const QString state = words.first().trimmed().toLower();
        if (state != u"on" && state != u"off")
            return Error::badInput(Text::tr("Write it as: override RELAYS on|off DURATION"));
        const Result<Millis> duration = parsePositiveDuration(words.sliced(1).join(u' '));
        return duration ? Result(command::Override{{}, state == u"on", *duration})
                        : duration.error();
    };
    const qsizetype size = arguments.words.size();
    return readEachSplit<command::Override>(
        arguments, ChannelKind::Relay, size - mostDurationWords, size - 2, parseValue,
        [](const ChannelList &relays, const command::Override &value, const QString &) {
            return Result<Command>(command::Override{relays, value.on, value.duration});
        });
}

Readings<Command> readAnalog(const Arguments &arguments)
{
    const qsizetype size = arguments.words.size();
    return readEachSplit<QStringList>(
        arguments, ChannelKind::AnalogOutput, size - mostLevelWords, size - 1, splitLevels,
        [&arguments](const ChannelList &outputs, const QStringList &texts,
                     const QString &) -> Result<Command> {
            const Result<Range> range =
                command::Analog{outputs}.rangeIn(arguments.vocabulary.catalog);
            const Result<QList<double>> levels = range ? parseLevels(texts, *range) : range.error();
            if (!levels)
                return levels.error();
            const command::Analog analog{outputs, *levels};
            const Outcome matching = analog.checkCounts();
            return matching ? Result(Command(analog)) : matching.error();
        });
}

} // namespace relaydeck
