#pragma once

// The legacy protocol of Loxone Link, as far as the Extension and the Relay Extension speak it. It
// is known from reverse engineering by Markus Fritze; docs/loxone.md says what remains unsure.

#include "protocols/common/relaymask.h"

#include <QDateTime>

#include <array>
#include <optional>
#include <variant>

namespace relaydeck::loxone {

/// An extension's serial number, as on its label. The top byte is the type.
using Serial = quint32;
enum class Type : quint8 { Extension = 0x01, RelayExtension = 0x0B };

constexpr Type typeOf(Serial serial)
{
    return static_cast<Type>(serial >> 24U);
}
constexpr int relayCountOf(Type type)
{
    return type == Type::Extension ? 8 : 14;
}
constexpr int defaultHardwareOf(Type type)
{
    return type == Type::Extension ? 0 : 2;
}
constexpr int inputCount = 12;
constexpr int analogCount = 4;
constexpr int countsPerVolt = 100;
constexpr int fullScale = 1000;

/// Four values of 10 bits, which fill a frame.
using TenBitValues = std::array<quint16, 4>;

/// Who a frame is from and for, going by its identifier.
enum class Route {
    Foreign,
    Nat,
    FirmwareData,
    Broadcast,
    Multicast,
    ToExtension,
    FromExtension,
    Unknown
};

/// Messages without a payload.
enum class Signal : quint8 {
    Identify = 0x00,
    /// On when addressed, off when broadcast.
    IdentifyLed = 0x08,
    Discover = 0x0B,
    Offline = 0x0C,
    Park = 0x37,
    AskDiagnostics = 0x39,
    Mute = 0x5B,
    Checksum = 0x78,
    AskChecksum = 0x79,
};

struct Presence {
    enum class Kind : quint8 { Start = 0x07, Alive = 0x09, AliveReply = 0x0F };
    Kind kind;
    quint8 hardware = 0;
    quint32 version = 0;

    /// An alive reply may have zero in place of the hardware version.
    bool tellsHardware() const { return kind != Kind::AliveReply; }
};

/// Each configuration frame carries bits that the extension gathers and sends back.
struct Receipt {
    static constexpr quint16 replace = 0x8000;
    static constexpr quint16 wanted = 0x4000;
    static constexpr quint16 complete = 0x001F;
    quint16 bits;
    quint32 version;
};

/// For each of two inputs: a dead band or a code for averaging, then a time code.
struct AnalogInputSetup {
    int pair;
    TenBitValues values;
    quint16 receiptBits;
};
constexpr quint16 firstAverageCode = 1001;
/// Indexed by the averaging code minus `firstAverageCode`.
inline constexpr std::array<Millis, 9> averagingPeriods{1min, 5min, 10min, 30min, 60min,
                                                        1s,   5s,   10s,   30s};

constexpr Millis averagingPeriodOf(quint16 code)
{
    const auto index = static_cast<std::size_t>(code - firstAverageCode);
    return averagingPeriods.at(index < averagingPeriods.size() ? index : 0);
}

/// For each of four inputs: a time code, or `counterCode`.
struct DigitalInputSetup {
    int group;
    TenBitValues values;
    quint16 receiptBits;
};
constexpr quint16 counterCode = 1023;
constexpr Millis longestTime = 126h;

struct AnalogOutputSetup {
    std::array<bool, analogCount> linear{true, true, true, true};
    /// Per cent of full scale a second: 0 to jump, 1, 2, or a multiple of 5.
    std::array<int, analogCount> fade{};

    bool operator==(const AnalogOutputSetup &) const = default;
};

struct AnalogInputs {
    TenBitValues counts;
};
struct AnalogOutputs {
    TenBitValues counts;
};
struct DigitalInputs {
    RelayMask on;
};
struct Frequencies {
    /// Up to four, as input index and hertz.
    QList<std::pair<int, int>> readings;
};
struct Relays {
    RelayMask on;
};
struct Temperature {
    quint32 value;
    bool shutDown = false;
    bool markedRaw = false;

    /// Hardware before version 2 sends the sensor's raw value, later hardware tenths of a degree.
    double celsius(int hardware) const;
    static Temperature of(double celsius, int hardware, bool shutDown);
};
struct Diagnostics {
    quint8 receiveErrors;
    quint8 transmitErrors;
    quint32 total;
};
struct SyncTicks {
    Millis sinceLast;
};
struct DateAndTime {
    QDate date;
    QTime time;
};
/// The last step of a set-up.
struct BlinkPosition {
    quint32 offset;
};

/// The firmware update commands are left out on purpose: what has no message cannot be sent.
using Message =
    std::variant<Signal, Presence, Receipt, AnalogInputSetup, DigitalInputSetup, AnalogOutputSetup,
                 AnalogInputs, AnalogOutputs, DigitalInputs, Frequencies, Relays, Temperature,
                 Diagnostics, SyncTicks, DateAndTime, BlinkPosition>;

struct Frame {
    Route route;
    Serial serial = 0;
    /// Empty if the frame is not a known command of the Extension or the Relay Extension.
    std::optional<Message> message{};

    template <typename Wanted>
    const Wanted *as() const
    {
        return message ? std::get_if<Wanted>(&*message) : nullptr;
    }
};

} // namespace relaydeck::loxone
