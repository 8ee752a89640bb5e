#include "protocols/common/canframe.h"

#include <QRegularExpression>
#include <QtEndian>

namespace relaydeck {
namespace {

constexpr quint32 standardBit = 0x8000'0000;
constexpr quint32 remoteBit = 0x4000'0000;
constexpr quint32 errorBit = 0x2000'0000;
constexpr quint32 extendedIds = 0x1FFF'FFFF;
constexpr quint32 standardIds = 0x7FF;

} // namespace

bool CanFrame::isValid() const
{
    return id <= (extended ? extendedIds : standardIds) && data.size() <= longestData;
}

QByteArray CanFrame::toPacket() const
{
    const quint32 head = id | (extended ? 0 : standardBit) | (kind == Kind::Remote ? remoteBit : 0)
                         | (kind == Kind::Error ? errorBit : 0);
    return bytesOf({head >> 24U, head >> 16U, head >> 8U, head}) + data;
}

std::optional<CanFrame> CanFrame::fromPacket(QByteArrayView packet)
{
    if (packet.size() < dataAt)
        return std::nullopt;
    const auto head = qFromBigEndian<quint32>(packet.data());
    CanFrame frame{head & extendedIds, packet.sliced(dataAt).toByteArray(),
                   (head & standardBit) == 0};
    if ((head & (remoteBit | errorBit)) != 0)
        frame.kind = (head & errorBit) != 0 ? Kind::Error : Kind::Remote;
    return frame.isValid() ? std::optional(frame) : std::nullopt;
}

QString CanFrame::toText() const
{
    return u"%1#%2"_s
        .arg(kind == Kind::Error ? id | errorBit : id, extended ? 8 : 3, 16, QChar(u'0'))
        .arg(kind == Kind::Remote ? u"R"_s : QString::fromLatin1(data.toHex()))
        .toUpper();
}

std::optional<CanFrame> CanFrame::fromText(const QString &text)
{
    static const QRegularExpression form(
        uR"(^([0-9A-F]{3}|[0-9A-F]{8})#(?:(R\d?)|((?:[0-9A-F]{2}\.?){0,8}))$)"_s,
        QRegularExpression::CaseInsensitiveOption);
    const auto match = form.match(QString(text).remove(u' '));
    if (!match.hasMatch())
        return std::nullopt;
    const quint32 id = match.captured(1).toUInt(nullptr, 16);
    CanFrame frame{id & ~errorBit, QByteArray::fromHex(match.captured(3).toLatin1()),
                   match.capturedLength(1) > 3};
    if (match.hasCaptured(2) || (id & errorBit) != 0)
        frame.kind = match.hasCaptured(2) ? Kind::Remote : Kind::Error;
    return frame.isValid() ? std::optional(frame) : std::nullopt;
}

} // namespace relaydeck
