#include "app/command/parser.h"

#include "app/command/printer.h"
#include "app/command/valueverbs.h"
#include "app/core/duration.h"
#include "app/device/names.h"

#include "app/core/text.h"
#include <QRegularExpression>

namespace relaydeck {
namespace {

/// How many words that start with "#" are tried as parts of a name.
constexpr qsizetype mostHashWords = 32;

template <typename Make>
Readings<Command> readRelays(const Arguments &arguments, Make make)
{
    Readings<Command> readings;
    readings.addEach(
        readChannels(Phrase::join(arguments.words), ChannelKind::Relay, arguments.vocabulary),
        make);
    return readings;
}

template <bool On>
Readings<Command> readSwitch(const Arguments &arguments)
{
    return readRelays(arguments, [&arguments](const ChannelList &relays) {
        return command::Switch{relays, On, arguments.after};
    });
}

template <typename WithRelays>
Readings<Command> readOnlyRelays(const Arguments &arguments)
{
    return readRelays(arguments, [](const ChannelList &relays) { return WithRelays{relays}; });
}

template <typename Timed>
Readings<Command> readTimed(const Arguments &arguments)
{
    return readRelaysAndLength(arguments,
                               [](const ChannelList &relays, std::optional<Millis> length) {
                                   return Command(Timed{relays, length});
                               });
}

Readings<Command> readHold(const Arguments &arguments)
{
    return readRelays(arguments, [&arguments](const ChannelList &relays) {
        return command::Hold{relays, arguments.timeout};
    });
}

Readings<Command> readScene(const Arguments &arguments)
{
    if (arguments.words.first().text().trimmed().toLower() != u"apply")
        return {};
    const Phrase name = Phrase::join(arguments.words.sliced(1));
    const QList<SceneName> &scenes = arguments.vocabulary.scenes;
    const auto found = findByName(scenes, name.text(), &SceneName::name);
    if (found == scenes.end())
        return noSuchName(name.text(), namesOf(scenes));
    Readings<Command> readings;
    readings.add({command::ApplyScene{found->id},
                  name.crossesQuotes() ? QuoteFit::CrossesAQuotation : QuoteFit::Exact});
    return readings;
}

Readings<Command> readMove(const Arguments &arguments)
{
    const qsizetype count =
        arguments.words.size() - (arguments.words.last().text().trimmed() == u"%" ? 2 : 1);
    const QString name = Phrase::join(arguments.words.first(count)).text();
    const QList<SceneName> &blinds = arguments.vocabulary.blinds;
    const auto found = findByName(blinds, name, &SceneName::name);
    if (found == blinds.end())
        return noSuchName(name, namesOf(blinds));
    const auto move = command::Move::parse(
        found->id, textsOf(arguments.words.sliced(count)).join(u' ').trimmed());
    return move ? Readings<Command>(Command(*move)) : move.error();
}

template <typename Bare>
Readings<Command> readBare(const Arguments &arguments)
{
    return arguments.words.isEmpty() ? Command(Bare{arguments.vocabulary.board})
                                     : Readings<Command>();
}

template <typename ForOneBoard>
Readings<Command> onDefaultBoard(ForOneBoard command, const Arguments &arguments)
{
    const Result<QString> board = arguments.vocabulary.defaultBoard();
    if (!board)
        return board.error();
    command.board = *board;
    return Command(command);
}

Readings<Command> readAssume(const Arguments &arguments)
{
    const QString word = arguments.text().trimmed().toLower();
    if (word != u"off" && word != u"last")
        return {};
    return onDefaultBoard(
        command::Assume{word == u"off" ? Assumption::AllOff : Assumption::LastWritten}, arguments);
}

Readings<Command> readConfig(const Arguments &arguments)
{
    const QStringList words = textsOf(arguments.words);
    if (words.size() < 2)
        return arguments.yes
                   ? Readings<Command>()
                   : onDefaultBoard(command::ReadSettings{arguments.text().trimmed()}, arguments);
    return onDefaultBoard(
        command::WriteSettings{{{words.first().trimmed(), words.sliced(1).join(u' ')}},
                               arguments.yes},
        arguments);
}

Readings<Command> readPerform(const Arguments &arguments)
{
    const QStringList words = textsOf(arguments.words);
    return onDefaultBoard(command::Perform{words.value(0).trimmed(), arguments.yes, words.mid(1)},
                          arguments);
}

Readings<Command> readSend(const Arguments &arguments)
{
    return onDefaultBoard(command::SendRaw{arguments.text(), arguments.yes}, arguments);
}

Readings<Command> readAlarm(const Arguments &arguments)
{
    const QString text = arguments.text().simplified();
    return text.isEmpty() ? Readings<Command>() : Command(command::RaiseAlarm{text});
}

struct CommandVerb {
    QLatin1StringView name;
    /// Must mention each flag that the verb takes, except --board: flags are checked against it.
    QLatin1StringView usage;
    const char *help;
    /// Gives no reading and no failure if the arguments do not fit the usage.
    Readings<Command> (*read)(const Arguments &);
    /// The least number of arguments. Non-zero exactly for the verbs that take names.
    qsizetype fewestWords = 0;
};

constexpr CommandVerb verbs[] = {
    {"status"_L1, ""_L1, QT_TRANSLATE_NOOP("Text", "read and print everything; switches nothing"),
     readBare<command::Status>},
    {"on"_L1, " RELAYS [--after DURATION]"_L1,
     QT_TRANSLATE_NOOP(
         "Text", "switch on, now or after that delay, and wait until the board has confirmed"),
     readSwitch<true>, 1},
    {"off"_L1, " RELAYS [--after DURATION]"_L1,
     QT_TRANSLATE_NOOP("Text", "switch off, in the same way"), readSwitch<false>, 1},
    {"toggle"_L1, " RELAYS"_L1, QT_TRANSLATE_NOOP("Text", "switch each relay the other way"),
     readOnlyRelays<command::Toggle>, 1},
    {"set"_L1, " RELAYS, or set none"_L1,
     QT_TRANSLATE_NOOP("Text", "switch these relays on and all others off"),
     readOnlyRelays<command::Set>, 1},
    {"pulse"_L1, " RELAYS [DURATION]"_L1,
     QT_TRANSLATE_NOOP("Text", "on, then off; without a duration, for the board's stored delay"),
     readTimed<command::Pulse>, 1},
    {"cycle"_L1, " RELAYS [DURATION]"_L1,
     QT_TRANSLATE_NOOP("Text",
                       "off for 2 s or that long, then on; a load that is off is only switched on"),
     readTimed<command::Cycle>, 1},
    {"hold"_L1, " RELAYS [--timeout DURATION]"_L1,
     QT_TRANSLATE_NOOP("Text",
                       "on only while this command runs; it keeps renewing the board's timer"),
     readHold, 1},
    {"override"_L1, " RELAYS on|off DURATION"_L1,
     QT_TRANSLATE_NOOP("Text", "switch by hand for that long, in place of their controllers"),
     readOverride, 3},
    {"auto"_L1, " RELAYS"_L1,
     QT_TRANSLATE_NOOP("Text", "give them back to their controllers, also after a trip or All off"),
     readOnlyRelays<command::Auto>, 1},
    {"move"_L1, " BLIND up|down|stop|N%"_L1,
     QT_TRANSLATE_NOOP("Text", "move a blind, and wait until it stands; 0% is up"), readMove, 2},
    {"scene"_L1, " apply NAME"_L1, QT_TRANSLATE_NOOP("Text", "bring the outputs to a stored scene"),
     readScene, 2},
    {"analog"_L1, " OUTPUTS LEVEL"_L1,
     QT_TRANSLATE_NOOP("Text", "as in: analog 2 7.5V, analog 2 12mA, analog 2 75%, analog all 0"),
     readAnalog, 2},
    {"all-off"_L1, ""_L1,
     QT_TRANSLATE_NOOP("Text", "every output off; cancels timers and sequences"),
     readBare<command::AllOff>},
    {"assume"_L1, " off, or assume last"_L1,
     QT_TRANSLATE_NOOP("Text", "declare the outputs of a board that cannot be read; for scripts"),
     readAssume},
    {"config"_L1, " [KEY [VALUE [--yes]]]"_L1,
     QT_TRANSLATE_NOOP("Text", "list the settings, read one, or write one and read it back"),
     readConfig},
    {"do"_L1, " ACTION [VALUE]... [--yes]"_L1,
     QT_TRANSLATE_NOOP("Text", "run one of the board's actions, such as factory-reset"),
     readPerform},
    {"send"_L1, " HEX... --yes"_L1,
     QT_TRANSLATE_NOOP("Text", "a raw frame; the checksum is filled in"), readSend},
    {"alarm"_L1, " TEXT"_L1, QT_TRANSLATE_NOOP("Text", "raise an alarm in these words"), readAlarm},
};

const CommandVerb *findVerb(const QString &word)
{
    const auto *found =
        std::ranges::find_if(verbs, [name = word.trimmed()](const CommandVerb &verb) {
            return name.compare(verb.name, Qt::CaseInsensitive) == 0;
        });
    return found == std::end(verbs) ? nullptr : found;
}

struct FlaggedWords {
    /// The verb first.
    QList<Phrase> words;
    /// "--after" → "2 min", "--yes" → ""
    QMap<QString, QString> flags;

    const CommandVerb *verb() const { return findVerb(words.value(0).text()); }
    bool takesNames() const { return verb() && verb()->fewestWords > 0; }
};

Result<FlaggedWords> takeFlags(const QList<Phrase> &words)
{
    FlaggedWords taken;
    QString openFlag;
    for (const Phrase &word : words) {
        const QString text = word.text().trimmed();
        const QString flag = text.toLower().section(u'=', 0, 0);
        const bool takesValue = flag == u"--after" || flag == u"--timeout" || flag == u"--board";
        const bool isKnown = takesValue || text.compare(u"--yes", Qt::CaseInsensitive) == 0;
        if (word.startsUnquotedWith(u"--")) {
            if (!isKnown)
                return Error::badInput(Text::tr("There is no flag %1 here.").arg(text.left(40)));
            if (takesValue && taken.flags.contains(flag))
                return Error::badInput(Text::tr("%1 is given twice: give it once.").arg(flag));
            taken.flags.insert(flag, text.section(u'=', 1));
            openFlag = takesValue && taken.flags.value(flag).isEmpty() ? flag : QString();
        } else if (!openFlag.isEmpty()
                   && (taken.flags.value(openFlag).isEmpty()
                       || (taken.words.size() > 1 && openFlag != u"--board"))) {
            // Once the verb and the relays are known, the rest is the duration: "--after 2 min".
            taken.flags[openFlag] += u' ' + text;
        } else {
            openFlag.clear();
            taken.words.append(word);
        }
    }
    return taken;
}

Readings<Command> readWords(const FlaggedWords &typed, const Vocabulary &vocabulary)
{
    const CommandVerb *verb = typed.verb();
    if (!verb) {
        QStringList known;
        for (const CommandVerb &other : verbs)
            known.append(other.name);
        return Error::badInput(
            Text::tr("\"%1\" is not a command for a board: use %2.")
                .arg(typed.words.value(0).text().left(40), listAlternatives(known)));
    }
    const Error usage = Error::badInput(Text::tr("Write it as: %1%2").arg(verb->name, verb->usage));
    Vocabulary scoped = vocabulary;
    if (typed.flags.contains(u"--board"_s)) {
        const Result<int> board =
            vocabulary.catalog.boardNamed(typed.flags.value(u"--board"_s).trimmed());
        if (!board)
            return board.error();
        scoped.board = vocabulary.catalog.boards()[*board].id;
    }
    Arguments arguments{.vocabulary = scoped,
                        .words = typed.words.sliced(1),
                        .yes = typed.flags.contains(u"--yes"_s)};
    if (arguments.words.size() < verb->fewestWords)
        return usage;
    for (const auto &[flag, text] : typed.flags.asKeyValueRange()) {
        if (flag != u"--board" && !verb->usage.contains(flag))
            return usage;
        if (flag == u"--yes" || flag == u"--board")
            continue;
        const Result<Millis> duration = parsePositiveDuration(text);
        if (!duration)
            return duration.error();
        (flag == u"--after" ? arguments.after : arguments.timeout) = *duration;
    }
    const Readings<Command> readings = verb->read(arguments);
    return readings.isEmpty() && !readings.failure() ? usage : readings;
}

Readings<Command> readWords(const QList<Phrase> &words, const Vocabulary &vocabulary)
{
    const Result<FlaggedWords> typed = takeFlags(words);
    return typed ? readWords(*typed, vocabulary) : typed.error();
}

/// People read "Pump #2" as one name, whether or not a relay has it.
std::optional<Error> objectionToComment(const TypedLine &line, const Command &command)
{
    static const QRegularExpression numberSign(uR"(^#\d+(?!\w))"_s);
    static const QRegularExpression endOfNumbers(uR"((^|[,/–-])(\d+|all|none)$)"_s,
                                                 QRegularExpression::CaseInsensitiveOption);
    const Phrase last = line.words.at(line.ends.first() - 1);
    const QString next = line.words.value(line.ends.first()).text();
    const std::optional<Millis> *length = lengthOf(command);
    const bool endsInList =
        std::visit(Overloaded{[](const command::Switch &c) { return !c.after; },
                              [](const command::Hold &c) { return !c.timeout; },
                              [](const command::Override &) { return false; },
                              [](const command::ApplyScene &) { return true; },
                              [](const auto &c) { return requires { c.relays; }; }},
                   command)
        && !(length && *length);
    if (!endsInList || !next.contains(numberSign) || last.isQuotedAt(last.size() - 1)
        || last.text().contains(endOfNumbers))
        return std::nullopt;
    return Error::badInput(
        Text::tr("No name ends in \"%1 %2\". If a comment starts there, put a space after the #.")
            .arg(last.text(), next.left(longestName)));
}

Result<Command> onlyCommand(const Readings<Command> &readings, const Vocabulary &vocabulary)
{
    return readings.only(
        [&vocabulary](const Command &command) { return printCommand(command, vocabulary); });
}

} // namespace

QList<CommandUsage> commandUsages()
{
    QList<CommandUsage> usages;
    for (const CommandVerb &verb : verbs)
        usages.append({verb.name + verb.usage, Text::tr(verb.help)});
    return usages;
}

Readings<Command> readCommand(const TypedLine &line, const Vocabulary &vocabulary)
{
    const Result<FlaggedWords> beforeComment = takeFlags(line.wordsBeforeComment());
    if (!beforeComment)
        return beforeComment.error();
    Readings<Command> readings = readWords(*beforeComment, vocabulary);
    const auto shortest = readings.all();
    const bool hashMayBeInName =
        beforeComment->takesNames()
        && (vocabulary.catalog.hasNameWithHashSign()
            || namesOf(vocabulary.scenes + vocabulary.blinds).join(u' ').contains(u'#'));
    bool hashIsInName = false;
    if (hashMayBeInName) {
        for (const qsizetype end : line.ends.mid(1, mostHashWords)) {
            const Readings<Command> longer = readWords(line.words.first(end), vocabulary);
            hashIsInName = hashIsInName || !longer.isEmpty();
            readings.addEach(longer, std::identity());
        }
    }
    if (hashIsInName || shortest.size() != 1)
        return readings;
    const std::optional<Error> objection = objectionToComment(line, shortest.first().value);
    return objection ? *objection : readings;
}

Result<Command> parseCommand(const TypedLine &line, const Vocabulary &vocabulary)
{
    return onlyCommand(readCommand(line, vocabulary), vocabulary);
}

Result<Command> parseCommand(const QStringList &arguments, const Vocabulary &vocabulary)
{
    const Result<FlaggedWords> literal = takeFlags(phrasesOf(arguments));
    if (!literal)
        return literal.error();
    // Quotation marks inside an argument quote as in a script or, if that fails, are part of a
    // name.
    FlaggedWords unquoted = *literal;
    bool hasQuotes = false;
    for (Phrase &word : unquoted.words) {
        const std::optional<Phrase> bare = Phrase::withoutQuotes(word.text());
        hasQuotes = hasQuotes || bare;
        word = bare.value_or(word);
    }
    const Readings<Command> readings =
        hasQuotes && literal->takesNames() ? readWords(unquoted, vocabulary) : Readings<Command>();
    return onlyCommand(readings.isEmpty() ? readWords(*literal, vocabulary) : readings, vocabulary);
}

} // namespace relaydeck
