#include "app/backend/protocol/messages.h"

#include "app/backend/protocol/requestschema.h"

#include <QJsonDocument>

namespace relaydeck::wire {

const char *keysOf(Coder & /*coder*/, Client::Role * /*type*/)
{
    return "window lone-window command";
}

const char *keysOf(Coder & /*coder*/, Stay * /*type*/)
{
    return "all-off brief long";
}

const char *keysOf(Coder & /*coder*/, ClientMessage * /*type*/)
{
    return "hello call ping";
}

void describe(Fields &fields, message::Hello &value)
{
    fields("version", value.version);
    fields("role", value.role);
    fields("stay", value.stay);
    fields("isOnOtherComputer", value.isOnOtherComputer);
    fields("wantsBoards", value.wantsBoards);
    fields("name", value.name);
}

void describe(Fields &fields, message::Call &value)
{
    fields("id", value.id);
    fields("request", value.request);
    fields("deadline", value.deadline);
    fields.coder.key = "request";
    fields.coder.require(fields.object.contains(u"request"));
}

const char *keysOf(Coder & /*coder*/, StationMessage * /*type*/)
{
    return "refused time ready workspace status activities board boards event frame alarm "
           "command-finished notice all-off raise progress answer lost ended runs";
}

void describe(Fields &fields, message::Refused &value)
{
    fields("error", value.error);
    fields("isTemporary", value.isTemporary);
}

void describe(Fields &fields, message::Time &value)
{
    fields("now", value.now);
}

void describe(Fields &fields, message::Ready &value)
{
    fields("version", value.version);
    fields("client", value.client);
    fields("timeZone", value.timeZone);
}

void describe(Fields &fields, message::WorkspaceChanged &value)
{
    fields("workspace", value.workspace);
}

void describe(Fields &fields, message::StatusChanged &value)
{
    fields("status", value.status);
}

void describe(Fields &fields, message::ActivitiesChanged &value)
{
    fields("activities", value.activities);
}

void describe(Fields &fields, message::BoardChanged &value)
{
    fields("board", value.board);
    fields("isWhole", value.isWhole);
    fields("config", value.config);
    fields("condition", value.condition);
    fields("traits", value.traits);
    fields("channels", value.channels);
    fields("settings", value.settings);
}

void describe(Fields &fields, message::BoardList &value)
{
    fields("boards", value.boards);
}

void describe(Fields &fields, message::CommandFinished &value)
{
    fields("board", value.board);
    fields("note", value.note);
    fields("error", value.error);
}

void describe(Fields &fields, message::RunsChanged &value)
{
    fields("record", value.record);
}

void describe(Fields &fields, message::Noticed &value)
{
    fields("text", value.text);
}

void describe(Fields &fields, message::Progressed &value)
{
    fields("id", value.id);
    fields("progress", value.progress);
}

void describe(Fields &fields, message::Answered &value)
{
    fields("id", value.id);
    fields("response", value.response);
    fields("error", value.error);
}

void describe(Fields &fields, message::Lost &value)
{
    fields("events", value.events);
    fields("frames", value.frames);
}

void describe(Fields &fields, message::Ended &value)
{
    fields("isQuit", value.isQuit);
}

} // namespace relaydeck::wire

namespace relaydeck {
namespace {

template <typename Message>
QByteArray encodeLine(Message &message)
{
    wire::Coder coder;
    return QJsonDocument(wire::writeObject(coder, message)).toJson(QJsonDocument::Compact) + '\n';
}

template <typename Message>
Result<Message> decodeLine(const QByteArray &line, Millis clockOffset)
{
    const QJsonDocument document = QJsonDocument::fromJson(line);
    wire::Coder coder{.isReading = true, .clockOffset = clockOffset};
    Message message;
    wire::read(coder, document.object(), message);
    if (!coder.failure)
        return message;
    return Error::badInput(
        Text::tr("That is no message of control protocol %1: %2")
            .arg(protocolVersion)
            .arg(document.isObject() ? Text::tr("\"%1\" is missing or wrong.").arg(*coder.failure)
                                     : Text::tr("a line must be one JSON object.")));
}

} // namespace

QByteArray encodeMessage(ClientMessage message)
{
    return encodeLine(message);
}

QByteArray encodeMessage(StationMessage message)
{
    return encodeLine(message);
}

Result<ClientMessage> decodeClientMessage(const QByteArray &line)
{
    return decodeLine<ClientMessage>(line, 0ms);
}

Result<StationMessage> decodeStationMessage(const QByteArray &line, Millis clockOffset)
{
    return decodeLine<StationMessage>(line, clockOffset);
}

} // namespace relaydeck
