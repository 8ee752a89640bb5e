#include "protocols/bv4111/codec.h"

namespace relaydeck::bv4111 {
namespace {

constexpr char firstRelayLetter = 'a';
constexpr qsizetype longestReply = 4 * qsizetype(eeprom::size);

bool isDigit(char character)
{
    return character >= '0' && character <= '9';
}

bool isReplyText(char character)
{
    return isDigit(character) || QByteArrayView(",. Eror").contains(character);
}

/// Length of the stray text in front of the reply, such as the end of a serial server's heartbeat.
/// A reply's text starts with a digit or with "Error".
qsizetype strayLength(QByteArrayView frame)
{
    if (!isFitForMark(byteAt(frame, frame.size() - 1)))
        return 0;
    qsizetype length = 0;
    while (isReplyText(frame[length]) && !isDigit(frame[length])
           && !frame.sliced(length).startsWith("Error"))
        ++length;
    return length;
}

/// Any byte that is no digit separates two numbers.
QList<int> numbersIn(QByteArrayView text)
{
    constexpr int ceiling = 1'000'000;
    QList<int> numbers;
    bool inNumber = false;
    for (const char character : text) {
        if (isDigit(character) && !inNumber)
            numbers.append(0);
        inNumber = isDigit(character);
        if (inNumber)
            numbers.last() = std::min(numbers.last() * 10 + (character - '0'), ceiling);
    }
    return numbers;
}

QByteArray commandOf(char letter, std::initializer_list<int> numbers = {})
{
    QByteArrayList parts;
    for (const int number : numbers)
        parts.append(QByteArray::number(number));
    return letter + parts.join(',');
}

class ReplyFramer final : public Framer
{
public:
    void noteSent(const QByteArray &request) override
    {
        m_leftOver += std::exchange(m_buffer, {});
        m_request = request;
    }

    QList<Chunk> feed(QByteArrayView bytes) override
    {
        QList<Chunk> chunks;
        if (!m_leftOver.isEmpty())
            chunks.append({std::exchange(m_leftOver, {}), Text::tr("never finished")});
        for (const char byte : bytes) {
            m_buffer += byte;
            if (m_buffer == m_request) {
                chunks.append({std::exchange(m_buffer, {}), Text::tr("echo")});
                m_request.clear();
            } else if (m_request.startsWith(m_buffer)) {
                continue;
            } else if (!isReplyText(byte)) {
                if (const qsizetype stray = strayLength(m_buffer); stray > 0) {
                    chunks.append({m_buffer.first(stray), Text::tr("stray text")});
                    m_buffer.remove(0, stray);
                }
                chunks.append({std::exchange(m_buffer, {})});
            } else if (m_buffer.size() > longestReply) {
                chunks.append({std::exchange(m_buffer, {}), Text::tr("too long")});
            }
        }
        return chunks;
    }

    void reset() override { m_buffer = m_request = m_leftOver = {}; }

private:
    QByteArray m_buffer;
    QByteArray m_request;
    QByteArray m_leftOver;
};

} // namespace

QList<int> Response::numbers() const
{
    const bool plain = std::all_of(text.begin(), text.end(), [](char character) {
        return isDigit(character) || character == ',';
    });
    return plain ? numbersIn(text) : QList<int>();
}

QString Response::reason() const
{
    const QList<int> code = numbersIn(text);
    if (code.isEmpty())
        return Text::tr("no reason given");
    switch (static_cast<ErrorCode>(std::min(code.first(), 0xFF))) {
    case ErrorCode::UnknownCommand:
        return Text::tr("unknown command");
    case ErrorCode::BadAddress:
        return Text::tr("bad device address");
    case ErrorCode::BadNumber:
        return Text::tr("number out of range");
    case ErrorCode::Incomplete:
        return Text::tr("incomplete command");
    }
    return Text::tr("error %1").arg(code.first());
}

QByteArray encode(Address address, const Order &order, Delimiters marks)
{
    const QByteArray command =
        std::visit(Overloaded{
                       [](SwitchRelay m) {
                           return commandOf(static_cast<char>(firstRelayLetter + m.index),
                                            {m.on ? 1 : 0, m.ticks});
                       },
                       [](ReadTimer m) { return commandOf('r', {numberOf(m.index)}); },
                       [](ReleaseAll) { return commandOf('o'); },
                       [](ReadRelays) { return commandOf('i'); },
                       [](Hello) { return commandOf('H'); },
                       [](WriteEeprom m) { return commandOf('W', {m.location, m.value}); },
                       [](ReadEeprom m) { return commandOf('R', {m.start, m.count}); },
                       [](InvertOutput) { return commandOf('I'); },
                       [](Reset) { return commandOf('C'); },
                       [](ReadVersion) { return commandOf('V'); },
                       [](ReadId) { return commandOf('D'); },
                   },
                   order);
    return bytesOf({address}) + command + bytesOf({marks.endOfLine});
}

QByteArray encode(Broadcast broadcast, Delimiters marks)
{
    return bytesOf({static_cast<quint8>(broadcast), marks.endOfLine});
}

QByteArray encode(const Response &response, Delimiters marks)
{
    return response.text + bytesOf({response.acknowledged ? marks.ack : marks.nack});
}

Response refusal(ErrorCode code)
{
    return {false, "Error" + QByteArray::number(static_cast<int>(code))};
}

std::variant<Order, ErrorCode> decodeOrder(QByteArrayView text)
{
    if (text.isEmpty())
        return ErrorCode::Incomplete;
    const QList<int> numbers = numbersIn(text.sliced(1));
    const int first = numbers.value(0);
    const int second = numbers.value(1);
    const auto checked = [&](const Order &order, int needed,
                             bool inRange) -> std::variant<Order, ErrorCode> {
        if (numbers.size() < needed)
            return ErrorCode::Incomplete;
        if (!inRange)
            return ErrorCode::BadNumber;
        return order;
    };
    if (const int index = text[0] - firstRelayLetter; index >= 0 && index < relayCount)
        return checked(SwitchRelay{index, first == 1, second}, 2,
                       first <= 1 && second <= mostTicks);
    switch (text[0]) {
    case 'r':
        return checked(ReadTimer{indexOf(first)}, 1, first >= 1 && first <= relayCount);
    case 'o':
        return ReleaseAll();
    case 'i':
        return ReadRelays();
    case 'H':
        return Hello();
    case 'W':
        return checked(WriteEeprom{first, second}, 2, first < eeprom::size && second <= 0xFF);
    case 'R':
        return checked(ReadEeprom{first, second}, 2, first + second <= eeprom::size);
    case 'I':
        return InvertOutput();
    case 'C':
        return Reset();
    case 'V':
        return ReadVersion();
    case 'D':
        return ReadId();
    default:
        return ErrorCode::UnknownCommand;
    }
}

std::optional<Response> decodeResponse(QByteArrayView frame, Delimiters marks)
{
    if (frame.isEmpty())
        return std::nullopt;
    const quint8 mark = byteAt(frame, frame.size() - 1);
    const QByteArrayView text = frame.chopped(1);
    if ((mark != marks.ack && mark != marks.nack)
        || !std::all_of(text.begin(), text.end(), isReplyText))
        return std::nullopt;
    return Response{mark == marks.ack, text.toByteArray()};
}

bool isFitForMark(quint8 byte)
{
    const auto character = static_cast<char>(byte);
    const bool isLetter = byte < 0x80 && QChar::isLetter(byte);
    return byte > static_cast<quint8>(Broadcast::ResetAll) && !isLetter && !isReplyText(character)
           && character != prompt && byte != eeprom::alsoCarriageReturn;
}

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<ReplyFramer>();
}

} // namespace relaydeck::bv4111
