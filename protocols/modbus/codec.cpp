#include "protocols/modbus/codec.h"

#include <map>

namespace relaydeck::modbus {
namespace {

enum Function : quint8 {
    WriteCoil = 0x05,
    WriteRegister = 0x06,
    WriteCoils = 0x0F,
    WriteRegisters = 0x10
};
constexpr quint8 exceptionBit = 0x80;
/// A function and two words.
constexpr qsizetype plainSize = 5;

bool isRead(quint8 function)
{
    return function >= static_cast<quint8>(Table::Coils)
           && function <= static_cast<quint8>(Table::InputRegisters);
}

bool isWriteOne(quint8 function)
{
    return function == WriteCoil || function == WriteRegister;
}

bool isWriteMany(quint8 function)
{
    return function == WriteCoils || function == WriteRegisters;
}

Read spanIn(QByteArrayView pdu)
{
    const quint8 function = byteAt(pdu, 0);
    const Table written =
        function == WriteCoil || function == WriteCoils ? Table::Coils : Table::HoldingRegisters;
    return {isRead(function) ? static_cast<Table>(function) : written, wordAt(pdu, 1),
            wordAt(pdu, 3)};
}

QByteArray counted(const QByteArray &bytes)
{
    return bytesOf({static_cast<quint32>(bytes.size())}) + bytes;
}

} // namespace

QString Exception::inWords() const
{
    static const std::map<quint8, const char *> words{
        {NoSuchFunction, QT_TRANSLATE_NOOP("Modbus", "no such function")},
        {NoSuchAddress, QT_TRANSLATE_NOOP("Modbus", "no such address")},
        {BadValue, QT_TRANSLATE_NOOP("Modbus", "value not allowed")},
        {Failure, QT_TRANSLATE_NOOP("Modbus", "failure in the device")},
        {Accepted, QT_TRANSLATE_NOOP("Modbus", "accepted, but not done yet")},
        {Busy, QT_TRANSLATE_NOOP("Modbus", "busy")},
        {NoPath, QT_TRANSLATE_NOOP("Modbus", "the gateway has no path to that unit")},
        {NoAnswer, QT_TRANSLATE_NOOP("Modbus", "the gateway got no answer")},
    };
    const QString number = Text::tr("exception %1").arg(code);
    return words.contains(code)
               ? u"%1 (%2)"_s.arg(QCoreApplication::translate("Modbus", words.at(code)), number)
               : number;
}

bool answers(const Response &response, const Request &request)
{
    const auto *read = std::get_if<Read>(&request);
    const auto *one = std::get_if<WriteOne>(&request);
    const auto *many = std::get_if<WriteMany>(&request);
    return std::visit(Overloaded{
                          [&](const Contents &m) {
                              return read && read->table == m.table
                                     && read->size() == m.bytes.size();
                          },
                          [&](const WriteOne &m) { return one && *one == m; },
                          [&](const Written &m) { return many && many->span == m.span; },
                          [&](const Exception &m) { return m.function == functionOf(request); },
                      },
                      response);
}

quint8 functionOf(const Request &request)
{
    return std::visit<quint8>(
        Overloaded{
            [](const Read &m) { return static_cast<quint8>(m.table); },
            [](const WriteOne &m) { return m.table == Table::Coils ? WriteCoil : WriteRegister; },
            [](const WriteMany &m) {
                return m.span.table == Table::Coils ? WriteCoils : WriteRegisters;
            },
        },
        request);
}

QByteArray encode(const Request &request)
{
    return bytesOf({functionOf(request)})
           + std::visit(Overloaded{
                            [](const Read &m) { return wordBytes({m.start, m.count}); },
                            [](const WriteOne &m) { return wordBytes({m.address, m.value}); },
                            [](const WriteMany &m) {
                                return wordBytes({m.span.start, m.span.count}) + counted(m.bytes);
                            },
                        },
                        request);
}

QByteArray encodeResponse(const Response &response)
{
    return std::visit(
        Overloaded{
            [](const Contents &m) {
                return bytesOf({static_cast<quint8>(m.table)}) + counted(m.bytes);
            },
            [](const WriteOne &m) { return encode(m); },
            [](const Written &m) { return encode(WriteMany{m.span, {}}).first(plainSize); },
            [](const Exception &m) {
                return bytesOf({quint32(m.function | exceptionBit), m.code});
            },
        },
        response);
}

qsizetype requestSize(QByteArrayView start)
{
    if (start.isEmpty() || isRead(byteAt(start, 0)) || isWriteOne(byteAt(start, 0)))
        return plainSize;
    if (!isWriteMany(byteAt(start, 0)))
        return 0;
    if (start.size() <= plainSize)
        return plainSize + 1;
    const qsizetype bytes = byteAt(start, plainSize);
    return bytes == spanIn(start).size() && bytes > 0 ? plainSize + 1 + bytes : 0;
}

qsizetype responseSize(QByteArrayView start)
{
    if (start.isEmpty() || byteAt(start, 0) > exceptionBit)
        return 2;
    if (isWriteOne(byteAt(start, 0)) || isWriteMany(byteAt(start, 0)))
        return plainSize;
    if (!isRead(byteAt(start, 0)))
        return 0;
    const qsizetype bytes = start.size() < 2 ? 1 : byteAt(start, 1);
    return bytes > 0 ? 2 + bytes : 0;
}

std::optional<Request> decodeRequest(QByteArrayView pdu)
{
    if (requestSize(pdu) != pdu.size())
        return std::nullopt;
    const Read span = spanIn(pdu);
    if (isRead(byteAt(pdu, 0)))
        return span;
    if (isWriteOne(byteAt(pdu, 0)))
        return WriteOne{span.table, span.start, span.count};
    return WriteMany{span, pdu.sliced(plainSize + 1).toByteArray()};
}

std::optional<Response> decodeResponse(QByteArrayView pdu)
{
    if (responseSize(pdu) != pdu.size())
        return std::nullopt;
    const quint8 function = byteAt(pdu, 0);
    if (function > exceptionBit)
        return Exception{static_cast<quint8>(function - exceptionBit), byteAt(pdu, 1)};
    if (isRead(function))
        return Contents{static_cast<Table>(function), pdu.sliced(2).toByteArray()};
    const Read span = spanIn(pdu);
    return isWriteOne(function) ? Response(WriteOne{span.table, span.start, span.count})
                                : Written{span};
}

QByteArray Frame::toBytes() const
{
    const QByteArray body = bytesOf({unit}) + pdu;
    if (framing == Framing::Tcp)
        return wordBytes({transaction, 0, static_cast<quint16>(body.size())}) + body;
    const quint32 crc = crcOf(body);
    return body + bytesOf({crc, crc >> 8U});
}

std::optional<Frame> Frame::from(QByteArrayView bytes, Framing framing)
{
    // The CRC of a frame with its own CRC behind it is zero.
    if (framing == Framing::Rtu && bytes.size() >= 4 && crcOf(bytes) == 0)
        return Frame{framing, byteAt(bytes, 0), bytes.sliced(1).chopped(2).toByteArray()};
    if (framing == Framing::Rtu || bytes.size() < tcpHeaderSize + 2 || wordAt(bytes, 2) != 0
        || wordAt(bytes, 4) != bytes.size() - tcpHeaderSize)
        return std::nullopt;
    return Frame{framing, byteAt(bytes, tcpHeaderSize),
                 bytes.sliced(tcpHeaderSize + 1).toByteArray(), wordAt(bytes, 0)};
}

std::optional<Frame> Frame::from(QByteArrayView bytes)
{
    const std::optional<Frame> tcp = from(bytes, Framing::Tcp);
    const std::optional<Frame> rtu = from(bytes, Framing::Rtu);
    return tcp && (!rtu || decodeRequest(tcp->pdu) || decodeResponse(tcp->pdu)) ? tcp : rtu;
}

// Some Modbus TCP servers answer under a unit of their own, so only the transaction id counts
// there.
std::optional<Response> responseTo(const Frame &sent, QByteArrayView bytes)
{
    const std::optional<Frame> frame = Frame::from(bytes, sent.framing);
    if (!frame || frame->transaction != sent.transaction
        || (sent.framing == Framing::Rtu && frame->unit != sent.unit))
        return std::nullopt;
    const std::optional<Request> request = decodeRequest(sent.pdu);
    const std::optional<Response> response = decodeResponse(frame->pdu);
    return request && response && answers(*response, *request) ? response : std::nullopt;
}

quint16 crcOf(QByteArrayView bytes)
{
    constexpr quint32 polynomial = 0xA001;
    quint32 crc = 0xFFFF;
    for (const char byte : bytes) {
        crc ^= static_cast<quint8>(byte);
        for (int bit = 0; bit < 8; ++bit)
            crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? polynomial : 0);
    }
    return static_cast<quint16>(crc);
}

quint16 wordAt(QByteArrayView bytes, qsizetype offset)
{
    return static_cast<quint16>(byteAt(bytes, offset) * 0x100 + byteAt(bytes, offset + 1));
}

QByteArray wordBytes(std::initializer_list<quint16> words)
{
    QByteArray bytes;
    for (const quint32 word : words)
        bytes += bytesOf({word >> 8U, word});
    return bytes;
}

RelayMask bitsIn(QByteArrayView bytes)
{
    quint32 bits = 0;
    for (qsizetype place = std::min<qsizetype>(bytes.size(), sizeof bits); place-- > 0;)
        bits = bits << 8U | byteAt(bytes, place);
    return RelayMask(bits);
}

QByteArray bitBytes(RelayMask bits, int count)
{
    const quint32 kept = (bits & RelayMask::first(count)).bits();
    return bytesOf({kept, kept >> 8U, kept >> 16U, kept >> 24U})
        .leftJustified((count + 7) / 8, '\0', true);
}

} // namespace relaydeck::modbus
