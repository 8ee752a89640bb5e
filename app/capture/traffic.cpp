#include "app/capture/traffic.h"

#include "protocols/common/canframe.h"

#include <QRegularExpression>

namespace relaydeck {

QString Traffic::lineName() const
{
    return port == simulatedPort ? port + u' ' + type->shortName : port;
}

QString Traffic::bytesText() const
{
    const std::optional<CanFrame> frame =
        type->medium == Medium::Can ? CanFrame::fromPacket(chunk.bytes) : std::nullopt;
    return frame ? frame->toText() : toHex(chunk.bytes);
}

Description Traffic::describe() const
{
    return chunk.isFrame() ? type->describe(chunk.bytes, direction)
                           : Description{Text::tr("Discarded: %1").arg(chunk.discardReason)};
}

QString Traffic::directionKey() const
{
    return !direction ? QString() : direction == Direction::ToBoard ? u"sent"_s : u"received"_s;
}

Result<QByteArray> parseHex(const QString &text, const BoardType &type)
{
    constexpr qsizetype longestText = 0x10000;
    if (text.size() > longestText)
        return Error::badInput(
            Text::tr("That is too long: the limit is %1 characters.").arg(longestText));
    if (type.medium == Medium::Can && text.contains(u'#')) {
        if (const std::optional<CanFrame> frame = CanFrame::fromText(text.trimmed()))
            return frame->toPacket();
        return Error::badInput(
            Text::tr("This is not a CAN frame: write it like 11FF0A00#0900000000000000."));
    }
    static const QRegularExpression separator(uR"([\s,;:<>{}\[\]]+|\\x)"_s);
    static const QRegularExpression word(uR"(^(?:0x|\$)?([0-9a-f]|(?:[0-9a-f]{2})+)h?$)"_s);
    QByteArray bytes;
    for (const QString &part : text.toLower().split(separator, Qt::SkipEmptyParts)) {
        const auto match = word.match(part);
        if (!match.hasMatch())
            return Error::badInput(
                Text::tr("\"%1\" is not hex: write bytes like 04 18 00.").arg(part.left(40)));
        bytes += QByteArray::fromHex(match.captured(1).toLatin1());
    }
    if (bytes.isEmpty())
        return Error::badInput(Text::tr("Give some bytes in hex, like 04 18 00."));
    return bytes;
}

QList<Traffic> explain(const QByteArray &bytes, const BoardType &type)
{
    // Requests of a text protocol are cut otherwise than its replies, so the whole is tried first.
    QList<Chunk> chunks{{bytes}};
    if (const Result<QByteArray> request = type.completeRequest(bytes);
        !request || *request != bytes) {
        chunks = type.makeFramer()->feed(bytes);
        qsizetype used = 0;
        for (const Chunk &chunk : std::as_const(chunks))
            used += chunk.bytes.size();
        if (used < bytes.size())
            chunks.append({bytes.mid(used), Text::tr("not a whole frame")});
    }
    QList<Traffic> frames;
    for (const Chunk &chunk : std::as_const(chunks))
        frames.append({.type = &type, .chunk = chunk});
    return frames;
}

} // namespace relaydeck
