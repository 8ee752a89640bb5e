#include "app/command/printer.h"

#include "app/command/parser.h"
#include "app/core/duration.h"

namespace relaydeck {
namespace {

QString durationFlag(QStringView flag, std::optional<Millis> duration)
{
    return duration ? u"%1 %2"_s.arg(flag, durationWord(*duration)) : QString();
}

QString yesFlag(bool agreed)
{
    return agreed ? u"--yes"_s : QString();
}

QString boardFlag(const Command &command, const Vocabulary &vocabulary)
{
    const QString board = boardOf(command);
    const bool isForAll = std::holds_alternative<command::Status>(command)
                          || std::holds_alternative<command::AllOff>(command);
    const Result<QString> implied = isForAll ? Result(vocabulary.board) : vocabulary.defaultBoard();
    if (board.isEmpty() || (implied && *implied == board && !vocabulary.alwaysNamesBoard))
        return {};
    return u"--board "_s + asWord(vocabulary.nameOfBoard(board));
}

QStringList wordsOf(const Command &command, const Vocabulary &vocabulary, Spelling spelling)
{
    using namespace command;
    const auto relays = [&](const ChannelList &list) {
        return spell(list, ChannelKind::Relay, vocabulary, spelling);
    };
    return std::visit<QStringList>(
        Overloaded{
            [](const Status &) { return QStringList{u"status"_s}; },
            [&](const Switch &c) {
                return QStringList{c.on ? u"on"_s : u"off"_s, relays(c.relays),
                                   durationFlag(u"--after", c.after)};
            },
            [&]<typename WithRelays>(const WithRelays &c) {
                const std::optional<Millis> *length = lengthOf(command);
                return QStringList{QLatin1StringView(WithRelays::typeKey), relays(c.relays),
                                   length && *length ? durationWord(**length) : QString()};
            },
            [&](const Hold &c) {
                return QStringList{u"hold"_s, relays(c.relays),
                                   durationFlag(u"--timeout", c.timeout)};
            },
            [&](const Override &c) {
                return QStringList{u"override"_s, relays(c.relays), c.on ? u"on"_s : u"off"_s,
                                   durationWord(c.duration)};
            },
            [&](const Move &c) {
                return QStringList{
                    u"move"_s,
                    asWord(std::ranges::find(vocabulary.blinds, c.blind, &SceneName::id)->name),
                    c.targetText()};
            },
            [&](const ApplyScene &c) {
                return QStringList{
                    u"scene apply"_s,
                    asWord(std::ranges::find(vocabulary.scenes, c.scene, &SceneName::id)->name)};
            },
            [&](const Analog &c) {
                QStringList words{
                    u"analog"_s, spell(c.outputs, ChannelKind::AnalogOutput, vocabulary, spelling)};
                const Result<Range> range = c.rangeIn(vocabulary.catalog);
                for (const double level : c.levels)
                    words.append(QString::number(level) + (range ? range->unit : QString()));
                return words;
            },
            [](const AllOff &) { return QStringList{u"all-off"_s}; },
            [](const Assume &c) { return QStringList{u"assume"_s, keyOf(c.assume)}; },
            [](const ReadSettings &c) {
                return QStringList{u"config"_s, c.key.isEmpty() ? QString() : asWord(c.key)};
            },
            [](const WriteSettings &c) {
                const auto [key, value] = c.changes.value(0); // A line has room for one.
                return QStringList{u"config"_s, asWord(key), asWord(value), yesFlag(c.agreed)};
            },
            [](const Perform &c) {
                QStringList words{u"do"_s, asWord(c.action)};
                for (const QString &argument : c.arguments)
                    words.append(asWord(argument));
                return words << yesFlag(c.agreed);
            },
            [](const RaiseAlarm &c) { return QStringList{u"alarm"_s, inQuotes(c.text)}; },
            [](const SendRaw &c) {
                return QStringList{u"send"_s, asWord(c.hex), yesFlag(c.agreed)};
            },
        },
        command);
}

} // namespace

QString printCommand(const Command &command, const Vocabulary &vocabulary)
{
    QString text;
    for (const Spelling spelling : spellings) {
        QStringList words = wordsOf(command, vocabulary, spelling)
                            << boardFlag(command, vocabulary);
        words.removeAll(QString());
        text = words.join(u' ');
        const Result<TypedLine> line = TypedLine::split(text);
        if (line && readCommand(*line, vocabulary).isOnly(command))
            break;
    }
    return text;
}

} // namespace relaydeck
