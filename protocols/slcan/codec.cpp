#include "protocols/slcan/codec.h"

#include <cctype>

namespace relaydeck::slcan {
namespace {

constexpr qsizetype longestLine = 64;

bool isHex(QByteArrayView text)
{
    return std::all_of(text.begin(), text.end(), [](char character) {
        return std::isxdigit(static_cast<unsigned char>(character)) != 0;
    });
}

std::optional<CanFrame> frameIn(const QByteArray &line)
{
    if (!QByteArrayView("TtRrx").contains(line.front()) || !isHex(QByteArrayView(line).sliced(1)))
        return std::nullopt;
    CanFrame frame{.extended = line.front() != 't' && line.front() != 'r'};
    const qsizetype lengthAt = frame.extended ? 9 : 4;
    if (line.size() <= lengthAt)
        return std::nullopt;
    frame.id = QByteArrayView(line).sliced(1, lengthAt - 1).toUInt(nullptr, 16);
    qsizetype length = QByteArrayView(line).sliced(lengthAt, 1).toInt(nullptr, 16);
    if (line.front() == 'R' || line.front() == 'r') {
        frame.kind = CanFrame::Kind::Remote;
        length = 0;
    }
    frame.data = QByteArray::fromHex(line.mid(lengthAt + 1, 2 * length));
    return line.size() > lengthAt + 2 * length && frame.isValid() ? std::optional(frame)
                                                                  : std::nullopt;
}

Item itemOf(const QByteArray &line)
{
    if (line.isEmpty() || line == "Z" || line == "z")
        return Accepted();
    if (line.size() == 3 && line.front() == 'F' && isHex(line))
        return Status{static_cast<quint8>(line.sliced(1).toUInt(nullptr, 16))};
    if (const std::optional<CanFrame> frame = frameIn(line))
        return *frame;
    return Other{line};
}

} // namespace

QByteArray encode(const CanFrame &frame)
{
    const char *letters = frame.kind == CanFrame::Kind::Remote ? "rR" : "tT";
    return letters[frame.extended ? 1 : 0]
           + QByteArray::number(frame.id, 16).toUpper().rightJustified(frame.extended ? 8 : 3, '0')
           + QByteArray::number(frame.data.size()) + frame.data.toHex().toUpper() + '\r';
}

QList<Item> Parser::feed(QByteArrayView bytes)
{
    QList<Item> items;
    for (const char byte : bytes) {
        if (byte == refusalByte) {
            items.append(Refused());
            m_line.clear();
        } else if (byte == '\r') {
            items.append(itemOf(m_line));
            m_line.resize(0); // Unlike clear(), this keeps its memory for the next line.
        } else if (byte < ' ' || byte > '~') {
            if (byte != '\n')
                m_line.clear(); // Noise: what follows may be a whole line.
        } else if (m_line.size() < longestLine) {
            m_line += byte;
        }
    }
    return items;
}

} // namespace relaydeck::slcan
