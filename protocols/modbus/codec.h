#pragma once

// Modbus, as far as relay and analog boards use it. An RTU frame is the unit, the PDU and a CRC; a
// Modbus TCP frame has six bytes in front instead of the CRC. docs/modbus.md has the sources.

#include "protocols/common/description.h"
#include "protocols/common/framer.h"
#include "protocols/common/relaymask.h"

#include <optional>
#include <variant>

namespace relaydeck::modbus {

using Unit = quint8;
/// The unit that addresses every board. Some boards reply to it, against the standard, and their
/// replies collide.
constexpr Unit broadcast = 0;
constexpr Unit lastUnit = 255;

constexpr quint16 coilOn = 0xFF00;
constexpr quint16 coilOff = 0;

/// Each value is the function code that reads that table.
enum class Table : quint8 { Coils = 1, Inputs, HoldingRegisters, InputRegisters };

constexpr bool holdsBits(Table table)
{
    return table == Table::Coils || table == Table::Inputs;
}

struct Read {
    Table table;
    quint16 start;
    quint16 count;

    /// The number of data bytes in the response.
    qsizetype size() const { return holdsBits(table) ? (count + 7) / 8 : 2 * count; }
    bool operator==(const Read &) const = default;
};
/// Writes one coil or register. The response repeats the request.
struct WriteOne {
    Table table;
    quint16 address;
    quint16 value;

    bool operator==(const WriteOne &) const = default;
};
struct WriteMany {
    Read span;
    QByteArray bytes;
};
using Request = std::variant<Read, WriteOne, WriteMany>;

struct Contents {
    Table table;
    QByteArray bytes;
};
struct Written {
    Read span;
};
struct Exception {
    enum Code : quint8 {
        NoSuchFunction = 1,
        NoSuchAddress,
        BadValue,
        Failure,
        Accepted,
        Busy,
        NoPath = 0x0A,
        NoAnswer,
    };

    quint8 function;
    quint8 code;

    /// Whether a gateway reports that it cannot reach the board.
    bool isFromGateway() const { return code == NoPath || code == NoAnswer; }
    /// "no such address (exception 2)"
    QString inWords() const;
};
using Response = std::variant<Contents, WriteOne, Written, Exception>;

bool answers(const Response &response, const Request &request);

/// A PDU is a message without its unit and its framing.
QByteArray encode(const Request &request);
QByteArray encodeResponse(const Response &response);
std::optional<Request> decodeRequest(QByteArrayView pdu);
std::optional<Response> decodeResponse(QByteArrayView pdu);
quint8 functionOf(const Request &request);

/// The size of the PDU that starts with these bytes. Exceeds the bytes given if they are too few to
/// tell; zero if no PDU can start with them.
qsizetype requestSize(QByteArrayView start);
qsizetype responseSize(QByteArrayView start);

enum class Framing { Rtu, Tcp };
constexpr qsizetype tcpHeaderSize = 6;

struct Frame {
    Framing framing = Framing::Rtu;
    Unit unit = 1;
    QByteArray pdu{};
    /// In Modbus TCP only.
    quint16 transaction = 0;

    QByteArray toBytes() const;
    static std::optional<Frame> from(QByteArrayView bytes, Framing framing);
    /// Tries both Modbus TCP and RTU framing.
    static std::optional<Frame> from(QByteArrayView bytes);
};

/// The response in these bytes, if it can be the answer to that frame.
std::optional<Response> responseTo(const Frame &sent, QByteArrayView bytes);

quint16 crcOf(QByteArrayView bytes);
quint16 wordAt(QByteArrayView bytes, qsizetype offset);
QByteArray wordBytes(std::initializer_list<quint16> words);
/// Bit 0 of the first byte comes first.
RelayMask bitsIn(QByteArrayView bytes);
QByteArray bitBytes(RelayMask bits, int count);

/// What an LC board sends when it starts.
constexpr QByteArrayView lcGreeting = "Thank you for using the Modbus modules of LCTECH\r\n";

Description describe(QByteArrayView bytes, std::optional<Direction> direction);

} // namespace relaydeck::modbus
