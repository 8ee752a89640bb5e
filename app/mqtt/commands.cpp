#include "app/mqtt/commands.h"

#include "app/core/duration.h"
#include "app/core/levels.h"
#include "app/workspace/parsedcontroller.h"

#include <QRegularExpression>

namespace relaydeck::mqtt {
namespace {

Result<Command> ifWord(const QString &text, const QString &word, const Command &command)
{
    if (text.compare(word, Qt::CaseInsensitive) == 0)
        return command;
    return Error::badInput(Text::tr("The payload must be \"%1\".").arg(word));
}

Result<Command> parseForOutput(const Board &board, ChannelId id, const QString &text)
{
    const ChannelList output{{board.id(), RelayMask::only(id.index)}};
    if (id.kind == ChannelKind::AnalogOutput) {
        // Programs print a small number as 1e-05.
        bool isNumber = false;
        const double number = text.toDouble(&isNumber);
        const Result<double> level = parseLevel(isNumber ? QString::number(number, 'f') : text,
                                                board.state().channel(id).range);
        return level ? Result<Command>(command::Analog{output, {*level}}) : level.error();
    }
    const QString word = text.toLower();
    const bool isOn = word == u"on" || word == u"true" || word == u"1";
    if (isOn || word == u"off" || word == u"false" || word == u"0")
        return Command(command::Switch{output, isOn});
    if (word == u"pulse")
        return Command(command::Pulse{output, board.pulseLengthOf(id.index)});
    if (word.section(u' ', 0, 0) != u"pulse")
        return Error::badInput(Text::tr(
            "The payload must be on, off, pulse, or pulse with a duration, as in \"pulse 2s\"."));
    const Result<Millis> length = parsePositiveDuration(word.section(u' ', 1));
    return length ? Result<Command>(command::Pulse{output, *length}) : length.error();
}

Result<Command> parseMove(const QString &id, const QString &text, const Workspace &workspace)
{
    if (std::ranges::count(workspace.automation().blinds, id, &Blind::id) == 0)
        return Error::badInput(Text::tr("There is no blind with the id \"%1\".").arg(id));
    const Result<command::Move> move =
        command::Move::parse(id, parseDecimal(text) ? text + u'%' : text);
    return move ? Result<Command>(*move) : move.error();
}

} // namespace

Result<Wish> parseWish(const QString &topic, const QByteArray &payload, const Backend &backend)
{
    const QString text =
        payload.size() > longestPayload ? QString() : QString::fromUtf8(payload).trimmed();
    if (topic == u"acknowledge") {
        if (const auto acknowledge = request::Acknowledge::parse(text))
            return Wish(*acknowledge);
        return Error::badInput(Text::tr("The payload must be all, or an alarm's id."));
    }
    static const QRegularExpression form(uR"(\Acontroller/([a-z0-9-]+)/(level|until)\z)"_s);
    if (const auto match = form.match(topic); match.hasMatch()) {
        if (const std::optional<double> level = parseSignedDecimal(text))
            return Wish(request::ApplyEdit{
                edit::SetLevel{match.captured(1), match.captured(2) == u"until", *level}});
        return Error::badInput(Text::tr("The payload must be a number, in the gauge's unit."));
    }
    const Result<Command> command = parseCommand(topic, payload, backend);
    return command ? Result<Wish>(request::Execute{*command}) : command.error();
}

bool onlySwitchesOff(const Command &command)
{
    const auto *relay = std::get_if<command::Switch>(&command);
    const auto *level = std::get_if<command::Analog>(&command);
    const auto *move = std::get_if<command::Move>(&command);
    return (relay && !relay->on) || (move && !move->target)
           || (level && level->levels == QList{0.0})
           || std::holds_alternative<command::AllOff>(command);
}

Result<Command> parseCommand(const QString &topic, const QByteArray &payload,
                             const Backend &backend)
{
    if (payload.size() > longestPayload)
        return Error::badInput(
            Text::tr("The payload is too long: the limit is %1 bytes.").arg(longestPayload));
    const QString text = QString::fromUtf8(payload).simplified();
    if (topic == u"all-off")
        return ifWord(text, u"all-off"_s, command::AllOff());
    static const QRegularExpression form(
        uR"(\A(?:scene/([a-z0-9-]+)|([a-z0-9-]+)/(relay|analog-out)/([1-9][0-9]?)|controller/([a-z0-9-]+)/auto|blind/([a-z0-9-]+)/move)\z)"_s);
    const auto match = form.match(topic);
    if (!match.hasMatch())
        return Error::badInput(Text::tr("Commands go to set/BOARD/relay/N, set/BOARD/analog-out/N, "
                                        "set/scene/SCENE, set/controller/ID/auto, level or until, "
                                        "set/blind/ID/move, set/acknowledge or set/all-off."));
    if (match.hasCaptured(6))
        return parseMove(match.captured(6), text, backend.workspace());
    if (match.hasCaptured(5)) {
        const auto relays = relaysOfController(match.captured(5), backend.workspace());
        return relays ? ifWord(text, u"auto"_s, command::Auto{*relays}) : relays.error();
    }
    if (match.hasCaptured(1)) {
        if (std::ranges::count(backend.workspace().automation().scenes, match.captured(1),
                               &Scene::id)
            == 0)
            return Error::badInput(
                Text::tr("There is no scene with the id \"%1\".").arg(match.captured(1)));
        return ifWord(text, u"apply"_s, command::ApplyScene{match.captured(1)});
    }
    const Board *board = backend.findBoard(match.captured(2));
    if (!board || board->isGuest())
        return Error::badInput(
            Text::tr("There is no board with the id \"%1\".").arg(match.captured(2)));
    const ChannelId id{match.captured(3) == u"relay" ? ChannelKind::Relay
                                                     : ChannelKind::AnalogOutput,
                       indexOf(match.captured(4).toInt())};
    if (id.index >= board->state().count(id.kind))
        return Error::badInput(Text::tr("%1 has no such output.").arg(board->name()));
    const Result<Command> command = parseForOutput(*board, id, text);
    if (command && !onlySwitchesOff(*command) && !board->state().isUsable())
        return board->state().trouble().value_or(
            Error::unreachable(Text::tr("%1 is not online yet.").arg(board->name())));
    return command;
}

} // namespace relaydeck::mqtt
