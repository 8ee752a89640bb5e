#pragma once

// ByVac's SV3 text protocol as the BV4111 speaks it. A request is an address letter, a command
// letter, decimal numbers and an end-of-line byte; a reply is text, then ACK or NACK. Replies have
// no address and no checksum. docs/bv4111.md has the sources.

#include "protocols/common/relaymask.h"

#include <array>
#include <optional>
#include <variant>

namespace relaydeck::bv4111 {

constexpr int relayCount = 8;
constexpr RelayMask allRelays = RelayMask::first(relayCount);
constexpr int deviceId = 4111;
constexpr int mostTicks = 65500;

using Address = quint8;
constexpr Address firstAddress = 'a';
constexpr Address lastAddress = 'z';
constexpr Address factoryAddress = 'd';

/// The ACK, NACK and end-of-line bytes, which can be changed in a board's EEPROM.
struct Delimiters {
    quint8 ack = 6;
    quint8 nack = 21;
    quint8 endOfLine = 13;

    bool operator==(const Delimiters &) const = default;
};

namespace eeprom {

constexpr int size = 256;
enum Location {
    Magic,
    BoardAddress,
    Ack,
    Nack,
    SpeedCode,
    ErrorText,
    EndOfLine,
    Multi,
    ScaleLow = 12,
    ScaleHigh,
    Polarity,
    FirstFree
};
/// Stored at location `Magic`, this value makes the next reset a factory reset.
constexpr quint8 factoryReset = 0xFF;
/// The data sheet gives both this value and 13 as the factory's end-of-line byte.
constexpr quint8 alsoCarriageReturn = 0xFC;
inline constexpr std::array<quint8, FirstFree> factoryContents{
    0, factoryAddress, 6, 21, 0, 1, 13, 0, 0, 0, 0, 0, 1, 0, 1};
/// Baud rates, indexed by the value at `SpeedCode`. Zero is automatic detection.
inline constexpr std::array speeds{0, 2400, 4800, 9600, 14400, 19200, 38400, 115200};

} // namespace eeprom

/// The ticks are a delay before acting, not a duration.
struct SwitchRelay {
    int index;
    bool on;
    int ticks = 0;
};
struct ReadTimer {
    int index;
};
struct ReleaseAll {
};
/// Only the firmware of July 2013 and later has ReadRelays and Hello.
struct ReadRelays {
};
struct Hello {
};
struct WriteEeprom {
    int location;
    int value;
};
struct ReadEeprom {
    int start;
    int count;
};
struct InvertOutput {
};
/// Gets no reply.
struct Reset {
};
struct ReadVersion {
};
struct ReadId {
};

using Order = std::variant<SwitchRelay, ReadTimer, ReleaseAll, ReadRelays, Hello, WriteEeprom,
                           ReadEeprom, InvertOutput, Reset, ReadVersion, ReadId>;

/// Commands without an address, which every device on the line obeys.
enum class Broadcast : quint8 { Discover = 1, InvertAll = 2, ResetAll = 3 };

enum class ErrorCode { UnknownCommand = 2, BadAddress = 3, BadNumber = 4, Incomplete = 5 };

struct Response {
    bool acknowledged = false;
    QByteArray text{};

    /// The numbers in a text such as "0,97,6"; empty for any other text.
    QList<int> numbers() const;
    /// Why the board refused, in words.
    QString reason() const;
};

} // namespace relaydeck::bv4111
