#include "app/command/parser.h"

#include "app/core/duration.h"
#include "app/device/setting.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

/// What is left of a command after its verb.
struct Arguments {
    QStringList words;
    std::optional<QString> after{};
    std::optional<QString> timeout{};
    bool yes = false;

    QString all() const { return words.join(u' '); }
};

struct Verb {
    QLatin1StringView name;
    QLatin1StringView usage;
    /// Nothing if the arguments do not fit the usage. Takes out the flags that it knows.
    std::optional<Result<Command>> (*parse)(Arguments &arguments);
};

template <typename Bare>
std::optional<Result<Command>> parseBare(Arguments &arguments)
{
    if (!arguments.words.isEmpty())
        return std::nullopt;
    return Command(Bare());
}

template <typename WithRelays>
std::optional<Result<Command>> parseRelays(Arguments &arguments)
{
    if (arguments.words.isEmpty())
        return std::nullopt;
    return Command(WithRelays{arguments.all()});
}

template <bool On>
std::optional<Result<Command>> parseSwitch(Arguments &arguments)
{
    if (arguments.words.isEmpty())
        return std::nullopt;
    command::Switch result{arguments.all(), On};
    if (const std::optional<QString> after = std::exchange(arguments.after, std::nullopt)) {
        const Result<Millis> delay = parsePositiveDuration(*after);
        if (!delay)
            return delay.error();
        result.after = *delay;
    }
    return Command(result);
}

std::optional<Result<Command>> parsePulse(Arguments &arguments)
{
    // The relays are one word, or several that are joined by their punctuation: "1, 3".
    // "1 -5" is no range, but a negative duration.
    static const QRegularExpression openEnd(u"[,/-]$"_s);
    static const QRegularExpression continuation(u"^([,/]|-$)"_s);
    QStringList &words = arguments.words;
    if (words.isEmpty())
        return std::nullopt;
    command::Pulse result{words.takeFirst()};
    while (!words.isEmpty()
           && (result.relays.contains(openEnd) || words.first().contains(continuation)))
        result.relays += words.takeFirst();
    if (!words.isEmpty()) {
        const Result<Millis> length = parsePositiveDuration(arguments.all());
        if (!length)
            return length.error();
        result.length = *length;
    }
    return Command(result);
}

std::optional<Result<Command>> parseHold(Arguments &arguments)
{
    if (arguments.words.isEmpty())
        return std::nullopt;
    command::Hold result{arguments.all()};
    if (const std::optional<QString> timeout = std::exchange(arguments.timeout, std::nullopt)) {
        const Result<Millis> length = parsePositiveDuration(*timeout);
        if (!length)
            return length.error();
        result.timeout = *length;
    }
    return Command(result);
}

std::optional<Result<Command>> parseScene(Arguments &arguments)
{
    if (arguments.words.size() < 2 || arguments.words.takeFirst().toLower() != u"apply")
        return std::nullopt;
    return Command(command::ApplyScene{arguments.all()});
}

std::optional<Result<Command>> parseAnalog(Arguments &arguments)
{
    if (arguments.words.size() < 2)
        return std::nullopt;
    command::Analog result{arguments.words.takeFirst()};
    for (const QString &word : std::as_const(arguments.words)) {
        if (!result.volts.isEmpty()
            && QStringList{u"v"_s, u"mv"_s, u"%"_s}.contains(word.trimmed().toLower()))
            result.volts.last() += word;
        else
            result.volts.append(word);
    }
    return Command(result);
}

std::optional<Result<Command>> parseConfig(Arguments &arguments)
{
    if (arguments.words.size() < 2)
        return Command(command::ReadSettings{arguments.all().trimmed()});
    const QString key = arguments.words.takeFirst().trimmed();
    return Command(
        command::WriteSettings{{{key, arguments.all()}}, std::exchange(arguments.yes, false)});
}

std::optional<Result<Command>> parsePerform(Arguments &arguments)
{
    return Command(command::Perform{arguments.words.value(0).trimmed(),
                                    std::exchange(arguments.yes, false), arguments.words.mid(1)});
}

std::optional<Result<Command>> parseSend(Arguments &arguments)
{
    return Command(command::SendRaw{arguments.all(), std::exchange(arguments.yes, false)});
}

std::optional<Result<Command>> parseAssume(Arguments &arguments)
{
    const QString word = arguments.all().trimmed().toLower();
    if (word != u"off" && word != u"last")
        return std::nullopt;
    return Command(command::Assume{word == u"off" ? Assumption::AllOff : Assumption::LastWritten});
}

constexpr Verb verbs[] = {
    {"status"_L1, ""_L1, parseBare<command::Status>},
    {"on"_L1, " RELAYS [--after DURATION]"_L1, parseSwitch<true>},
    {"off"_L1, " RELAYS [--after DURATION]"_L1, parseSwitch<false>},
    {"toggle"_L1, " RELAYS"_L1, parseRelays<command::Toggle>},
    {"set"_L1, " RELAYS, or set none"_L1, parseRelays<command::Set>},
    {"pulse"_L1, " RELAYS [DURATION]"_L1, parsePulse},
    {"hold"_L1, " RELAYS [--timeout DURATION]"_L1, parseHold},
    {"scene"_L1, " apply NAME"_L1, parseScene},
    {"analog"_L1, " OUTPUTS VOLTS"_L1, parseAnalog},
    {"all-off"_L1, ""_L1, parseBare<command::AllOff>},
    {"assume"_L1, " off, or assume last"_L1, parseAssume},
    {"config"_L1, " [KEY [VALUE [--yes]]]"_L1, parseConfig},
    {"do"_L1, " ACTION [VALUE]... [--yes]"_L1, parsePerform},
    {"send"_L1, " HEX... --yes"_L1, parseSend},
};

Result<Arguments> takeFlags(const QStringList &words)
{
    Arguments arguments;
    QString *duration = nullptr;
    for (const QString &word : words) {
        const QString flag = word.trimmed().toLower().section(u'=', 0, 0);
        if (flag == u"--after" || flag == u"--timeout") {
            duration = &(flag == u"--after" ? arguments.after : arguments.timeout)
                            .emplace(word.section(u'=', 1));
            duration = duration->isEmpty() ? duration : nullptr;
        } else if (flag == u"--yes") {
            arguments.yes = true;
        } else if (flag.startsWith(u"--")) {
            return Error::badInput(Text::tr("There is no flag %1 here.").arg(word));
        } else if (duration && (duration->isEmpty() || arguments.words.size() > 1)) {
            // Once the verb and the relays are known, the rest is the delay: "--after 2 min".
            *duration += u' ' + word;
        } else {
            duration = nullptr;
            arguments.words.append(word);
        }
    }
    return arguments;
}

} // namespace

Result<QStringList> splitWords(const QString &line)
{
    QStringList words;
    bool inWord = false;
    bool quoted = false;
    for (qsizetype at = 0; at < line.size(); ++at) {
        const QChar character = line[at];
        if (!quoted && character.isSpace()) {
            inWord = false;
            continue;
        }
        if (!inWord && character == u'#')
            break;
        if (!std::exchange(inWord, true))
            words.append(QString());
        // Word processors curl their quotes.
        if (QStringView(u"\"“”„").contains(character))
            quoted = !quoted;
        else
            words.last() +=
                quoted && character == u'\\' && at + 1 < line.size() ? line[++at] : character;
    }
    if (quoted)
        return Error::badInput(Text::tr("A quotation mark is not closed."));
    return words;
}

bool isCommandVerb(const QString &word)
{
    return std::ranges::any_of(verbs, [&word](const Verb &verb) {
        return word.compare(verb.name, Qt::CaseInsensitive) == 0;
    });
}

Result<Command> parseCommand(QStringList words)
{
    Result<Arguments> arguments = takeFlags(words);
    if (!arguments)
        return arguments.error();
    const QString name =
        arguments->words.isEmpty() ? QString() : arguments->words.takeFirst().trimmed();
    QStringList known;
    for (const Verb &verb : verbs) {
        known.append(verb.name);
        if (name.compare(verb.name, Qt::CaseInsensitive) != 0)
            continue;
        const std::optional<Result<Command>> command = verb.parse(*arguments);
        if (!command || arguments->after || arguments->timeout || arguments->yes)
            return Error::badInput(Text::tr("Write it as: %1%2").arg(verb.name, verb.usage));
        return *command;
    }
    constexpr qsizetype shown = 40;
    return Error::badInput(Text::tr("\"%1\" is not a command for a board: use %2.")
                               .arg(name.left(shown), listAlternatives(known)));
}

} // namespace relaydeck
