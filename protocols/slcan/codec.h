#pragma once

// The text protocol of USB-CAN adapters such as the USBtin and the CANable. Lines end in CR; a
// refusal is a lone BEL.

#include "protocols/common/canframe.h"

#include <variant>

namespace relaydeck::slcan {

namespace order {

constexpr QByteArrayView close = "C\r";
constexpr QByteArrayView rate125k = "S4\r";
constexpr QByteArrayView open = "O\r";
constexpr QByteArrayView listenOnly = "L\r";
/// What a CANable has in place of `listenOnly`.
constexpr QByteArrayView silentMode = "M1\r";
/// For a CANable, which otherwise repeats a frame until a node acknowledges it, however much later.
constexpr QByteArrayView noRetransmission = "A0\r";
constexpr QByteArrayView readStatus = "F\r";

} // namespace order

constexpr char refusalByte = '\a';

struct Accepted {
};
struct Refused {
};
struct Status {
    enum Flag { Warning = 0x04, Overrun = 0x08, ErrorPassive = 0x20, BusError = 0x80 };
    quint8 flags;
};
/// Any other line, such as a command or a version.
struct Other {
    QByteArray text;
};

using Item = std::variant<CanFrame, Accepted, Refused, Status, Other>;

QByteArray encode(const CanFrame &frame);

/// Cuts a stream into items, in either direction. It ignores timestamps, and holds one line at
/// most.
class Parser
{
public:
    QList<Item> feed(QByteArrayView bytes);

private:
    QByteArray m_line;
};

} // namespace relaydeck::slcan
