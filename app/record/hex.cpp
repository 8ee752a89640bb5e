#include "app/record/hex.h"

#include "app/core/text.h"
#include "app/record/candump.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr qsizetype longestHex = 0x10000;

Error notHex(const QString &text)
{
    return Error::badInput(
        Text::tr("\"%1\" is not hex: write bytes like 04 18 00.").arg(text.left(40)));
}

/// Decodes the text between the quotes of `b'U\x01\r'`. An unescaped character is its own byte.
Result<QByteArray> bytesOfString(const QString &contents)
{
    static const QRegularExpression item(uR"(\\x([0-9A-Fa-f]{2})|\\([rnt\\'"])|[ -\[\]-~])"_s);
    QByteArray bytes;
    for (qsizetype at = 0; at < contents.size();) {
        const auto match = item.match(contents, at, QRegularExpression::NormalMatch,
                                      QRegularExpression::AnchorAtOffsetMatchOption);
        if (!match.hasMatch())
            return notHex(contents.sliced(at));
        if (match.hasCaptured(1))
            bytes += QByteArray::fromHex(match.captured(1).toLatin1());
        else if (match.hasCaptured(2))
            bytes += match.captured(2).toLatin1().replace('r', '\r').replace('n', '\n').replace(
                't', '\t');
        else
            bytes += match.captured().toLatin1();
        at = match.capturedEnd();
    }
    return bytes;
}

Result<QByteArray> bytesOfWords(const QString &text)
{
    // A shell takes the backslashes out of \x55\x01.
    static const QRegularExpression withoutBackslashes(uR"(^(x[0-9a-f]{2})+$)"_s);
    static const QRegularExpression separator(
        uR"([\s,;:.|<>{}\[\]"'“”()]+|(?<=\w)-(?=\w)| ?- |\\x)"_s);
    static const QRegularExpression word(uR"(^(?:0x|\$)?([0-9a-f]|(?:[0-9a-f]{2})+)h?$)"_s);
    QByteArray bytes;
    for (QString part : text.toLower().split(separator, Qt::SkipEmptyParts)) {
        if (part.contains(withoutBackslashes))
            part.remove(u'x');
        const auto match = word.match(part);
        if (!match.hasMatch())
            return notHex(part);
        bytes += QByteArray::fromHex(match.captured(1).toLatin1());
    }
    return bytes;
}

// A log may end the bytes with their number, as in "9C.03.1B.6D.00 (5)".
Result<QByteArray> bytesOfLogLine(const QString &text)
{
    static const QRegularExpression counted(uR"(^([^(\[]*\w) ?[(\[]([1-9]\d*)(?: bytes)?[)\]]$)"_s);
    const auto match = counted.match(text);
    const Result<QByteArray> bytes = bytesOfWords(match.hasMatch() ? match.captured(1) : text);
    if (!bytes || !match.hasMatch() || bytes->size() == match.captured(2).toLongLong())
        return bytes;
    return Error::badInput(Text::tr("The count at the end says %1 bytes, but there are %2: check "
                                    "that all were copied.")
                               .arg(match.captured(2).left(10), QString::number(bytes->size())));
}

bool isCandump(const QString &text, const BoardType &type)
{
    return type.medium == Medium::Can && text.size() <= longestHex && looksLikeCandump(text);
}

} // namespace

Result<QByteArray> parseHex(const QString &text, const BoardType &type)
{
    if (text.size() > longestHex)
        return Error::badInput(
            Text::tr("That is too long: the limit is %1 characters.").arg(longestHex));
    if (isCandump(text, type)) {
        const Result<QList<CandumpRecord>> records = parseCandump(text);
        if (records && records->size() > 1)
            return Error::badInput(Text::tr("These are %1 frames: give one.").arg(records->size()));
        return records ? Result(records->first().frame.toPacket()) : records.error();
    }
    // Matches a C or Python string, but not quoted `\x` escapes with spaces between them.
    static const QRegularExpression string(
        uR"(^b?(["'])(?!(?:\\x\w\w )+\\x\w\w\1)(.*\\.*)\1;?$)"_s);
    const auto match = string.match(text.trimmed());
    const Result<QByteArray> bytes =
        match.hasMatch() ? bytesOfString(match.captured(2)) : bytesOfLogLine(plainText(text));
    if (bytes && bytes->isEmpty())
        return Error::badInput(Text::tr("Give some bytes in hex, like 04 18 00."));
    return bytes;
}

QList<Traffic> explain(const QByteArray &bytes, const BoardType &type)
{
    // A text protocol frames requests differently from replies, so first try it all as one request.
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

Result<QList<Traffic>> explainText(const QString &text, const BoardType &type)
{
    if (!isCandump(text, type)) {
        const Result<QByteArray> bytes = parseHex(text, type);
        return bytes ? Result(explain(*bytes, type)) : bytes.error();
    }
    const Result<QList<CandumpRecord>> records = parseCandump(text);
    if (!records)
        return records.error();
    const std::unique_ptr<Framer> framer = type.makeFramer();
    QList<Traffic> frames;
    for (const CandumpRecord &record : *records)
        frames.append({record.time, record.interface, &type, record.direction,
                       framer->feed(record.frame.toPacket()).constFirst()});
    return frames;
}

} // namespace relaydeck
