#include "app/backend/protocol/messages.h"

#include "app/backend/protocol/schema.h"

#include <QJsonDocument>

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
