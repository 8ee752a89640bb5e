#include "protocols/loxone/codec.h"

#include <QtEndian>

namespace relaydeck::loxone {
namespace {

constexpr quint32 towardsExtension = 0x1000'0000;
constexpr quint32 natTop = 0x10;
constexpr quint32 firmwareTop = 0x1F;
constexpr quint8 fromExtensionBit = 0x80;
constexpr quint32 linearNibble = 4;
constexpr quint32 unusedSlot = 15;
constexpr int fadeStep = 5;
constexpr int fastestFadeCode = 20;
constexpr std::array<Millis, 8> timeFactors{1ms, 10ms, 100ms, 1s, 10s, 1min, 10min, 1h};

enum Code : quint8 {
    ReceiptCode = 0x04,
    SyncCode = 0x0D,
    BlinkCode = 0x0E,
    AnalogInputSetupCode = 0x10,
    AnalogInputsCode = 0x20,
    DateCode = 0x2D,
    AnalogOutputsCode = 0x30,
    AnalogOutputSetupCode = 0x31,
    DiagnosticsCode = 0x38,
    DigitalInputSetupCode = 0x40,
    DigitalInputsCode = 0x50,
    FrequenciesCode = 0x51,
    TemperatureCode = 0x53,
    RelaysCode = 0x60,
};

struct Payload {
    quint32 code;
    quint32 first = 0;
    quint32 word = 0;
    quint32 dword = 0;

    /// One of the seven bytes after the command byte, B0 to B6.
    quint32 byte(int index) const
    {
        return static_cast<quint32>((first | word << 8U | quint64(dword) << 24U) >> (8 * index))
               & 0xFFU;
    }
    static Payload ofBytes(quint32 code, const std::array<quint32, 7> &b)
    {
        return {code, b[0], b[1] | b[2] << 8U, b[3] | b[4] << 8U | b[5] << 16U | b[6] << 24U};
    }

    TenBitValues four() const
    {
        TenBitValues values{};
        for (int slot = 0; slot < 4; ++slot)
            values.at(slot) =
                static_cast<quint16>((first >> (2 * slot) & 3U) << 8U | byte(3 + slot));
        return values;
    }
    static Payload ofFour(quint32 code, const TenBitValues &values, quint32 word = 0)
    {
        Payload payload{.code = code, .word = word};
        for (int slot = 0; slot < 4; ++slot) {
            payload.first |= (values.at(slot) >> 8U & 3U) << (2 * slot);
            payload.dword |= (values.at(slot) & 0xFFU) << (8 * slot);
        }
        return payload;
    }
};

Payload payloadOf(const AnalogOutputSetup &setup)
{
    Payload payload{AnalogOutputSetupCode};
    for (int index = 0; index < analogCount; ++index) {
        const int rate = setup.fade.at(index);
        payload.word |= (setup.linear.at(index) ? linearNibble : 0) << (4 * index);
        payload.dword |=
            static_cast<quint32>(rate % fadeStep == 0 ? rate / fadeStep : fastestFadeCode + rate)
            << (8 * index);
    }
    return payload;
}

AnalogOutputSetup outputSetupOf(const Payload &payload)
{
    AnalogOutputSetup setup;
    for (int index = 0; index < analogCount; ++index) {
        const auto code = static_cast<int>(payload.byte(3 + index) & 0x1FU);
        setup.linear.at(index) = (payload.word >> (4 * index) & 0xFU) == linearNibble;
        setup.fade.at(index) = code <= fastestFadeCode       ? code * fadeStep
                               : code <= fastestFadeCode + 2 ? code - fastestFadeCode
                                                             : 0;
    }
    return setup;
}

Payload payloadOf(const Frequencies &frequencies)
{
    std::array<quint32, 7> bytes{0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    for (int slot = 0; const auto &[input, hertz] : frequencies.readings) {
        bytes.at(slot) = static_cast<quint32>(hertz);
        bytes.at(4 + slot / 2) ^= (unusedSlot ^ static_cast<quint32>(input)) << (4 * (slot % 2));
        ++slot;
    }
    return Payload::ofBytes(FrequenciesCode, bytes);
}

Frequencies frequenciesOf(const Payload &payload)
{
    Frequencies frequencies;
    for (int slot = 0; slot < 4; ++slot) {
        if (const quint32 input = payload.byte(4 + slot / 2) >> (4 * (slot % 2)) & 0xFU;
            input < inputCount)
            frequencies.readings.append({input, payload.byte(slot)});
    }
    return frequencies;
}

Payload payloadOf(const Message &message)
{
    const auto number = [](auto value) { return static_cast<quint32>(value); };
    return std::visit(
        Overloaded{
            [&](Signal m) { return Payload{number(m)}; },
            [&](Presence m) { return Payload{number(m.kind), m.hardware, 0, m.version}; },
            [](Receipt m) { return Payload{ReceiptCode, 0, m.bits, m.version}; },
            [&](AnalogInputSetup m) {
                return Payload::ofFour(number(AnalogInputSetupCode + m.pair), m.values,
                                       m.receiptBits);
            },
            [&](DigitalInputSetup m) {
                return Payload::ofFour(number(DigitalInputSetupCode + m.group), m.values,
                                       m.receiptBits);
            },
            [](const AnalogOutputSetup &m) { return payloadOf(m); },
            [](AnalogInputs m) { return Payload::ofFour(AnalogInputsCode, m.counts); },
            [](AnalogOutputs m) { return Payload::ofFour(AnalogOutputsCode, m.counts); },
            [](DigitalInputs m) { return Payload{DigitalInputsCode, 0, 0, m.on.bits()}; },
            [](const Frequencies &m) { return payloadOf(m); },
            [](Relays m) { return Payload{RelaysCode, 0, 0, m.on.bits()}; },
            [&](Temperature m) {
                return Payload{TemperatureCode, 0, number(m.markedRaw) | number(m.shutDown) << 8U,
                               m.value};
            },
            [&](Diagnostics m) {
                return Payload{DiagnosticsCode, 0, number(m.receiveErrors | m.transmitErrors << 8U),
                               m.total};
            },
            [&](SyncTicks m) { return Payload{SyncCode, 0, 0, number(m.sinceLast.count())}; },
            [&](const DateAndTime &m) {
                const quint32 date =
                    number(m.date.year() | m.date.month() << 15U | m.date.day() << 19U);
                return Payload{DateCode, date & 0xFFU, date >> 8U,
                               number(m.time.msecsSinceStartOfDay())};
            },
            [](BlinkPosition m) { return Payload{BlinkCode, 0, 0, m.offset}; },
        },
        message);
}

/// Decodes the input and output commands. Their codes mean other things to other extension types.
std::optional<Message> inputOrOutputOf(const Payload &p, Type type)
{
    if (p.code == RelaysCode && (type == Type::Extension || type == Type::RelayExtension))
        return Relays{RelayMask(p.dword) & RelayMask::first(relayCountOf(type))};
    if (type != Type::Extension)
        return std::nullopt;
    const auto word = static_cast<quint16>(p.word);
    switch (p.code) {
    case ReceiptCode:
        return Receipt{word, p.dword};
    case AnalogInputSetupCode:
    case AnalogInputSetupCode + 1:
        return AnalogInputSetup{static_cast<int>(p.code - AnalogInputSetupCode), p.four(), word};
    case DigitalInputSetupCode:
    case DigitalInputSetupCode + 1:
    case DigitalInputSetupCode + 2:
        return DigitalInputSetup{static_cast<int>(p.code - DigitalInputSetupCode), p.four(), word};
    case AnalogOutputSetupCode:
        return outputSetupOf(p);
    case AnalogInputsCode:
        return AnalogInputs{p.four()};
    case AnalogOutputsCode:
        return AnalogOutputs{p.four()};
    case DigitalInputsCode:
        return DigitalInputs{RelayMask(p.dword) & RelayMask::first(inputCount)};
    case FrequenciesCode:
        return frequenciesOf(p);
    default:
        return std::nullopt;
    }
}

std::optional<Message> messageOf(const Payload &p, Type type)
{
    using enum Signal;
    for (const Signal signal : {Identify, IdentifyLed, Discover, Offline, Park, AskDiagnostics,
                                Mute, Checksum, AskChecksum}) {
        if (p.code == static_cast<quint8>(signal))
            return signal;
    }
    for (const auto kind :
         {Presence::Kind::Start, Presence::Kind::Alive, Presence::Kind::AliveReply}) {
        if (p.code == static_cast<quint8>(kind))
            return Presence{kind, static_cast<quint8>(p.first), p.dword};
    }
    const auto date = static_cast<int>(p.first | p.word << 8U);
    switch (p.code) {
    case TemperatureCode:
        return Temperature{p.dword, p.byte(2) != 0, p.byte(0) == 1 || p.byte(1) == 1};
    case DiagnosticsCode:
        return Diagnostics{static_cast<quint8>(p.byte(1)), static_cast<quint8>(p.byte(2)), p.dword};
    case SyncCode:
        return SyncTicks{Millis(p.dword)};
    case DateCode:
        return DateAndTime{{date & 0x7FFF, date >> 15U & 0xF, date >> 19U},
                           QTime::fromMSecsSinceStartOfDay(static_cast<int>(p.dword % 86'400'000))};
    case BlinkCode:
        return BlinkPosition{p.dword};
    default:
        return inputOrOutputOf(p, type);
    }
}

QByteArray packetOf(quint32 id, const Message &message, quint32 commandFlag)
{
    const Payload p = payloadOf(message);
    return CanFrame{id, bytesOf({p.code | commandFlag, p.first, p.word, p.word >> 8U, p.dword,
                                 p.dword >> 8U, p.dword >> 16U, p.dword >> 24U})}
        .toPacket();
}

Route routeOf(const std::optional<CanFrame> &frame)
{
    if (!frame || !frame->extended || frame->kind != CanFrame::Kind::Data
        || frame->data.size() != CanFrame::longestData)
        return Route::Foreign;
    const quint32 top = frame->id >> 24U;
    const bool numbered = (frame->id & 0xFF'FFFFU) != 0;
    if (top == natTop || top == firmwareTop)
        return top == natTop ? Route::Nat : Route::FirmwareData;
    if (!numbered && top < natTop)
        return top == 0 ? Route::Broadcast : Route::Multicast;
    if (!numbered || top == 0)
        return Route::Unknown;
    return top > natTop ? Route::ToExtension : Route::FromExtension;
}

} // namespace

double Temperature::celsius(int hardware) const
{
    const double tenths =
        hardware < 2 || markedRaw ? 1475 - value * 2245.0 / 1024 : static_cast<qint32>(value);
    return std::round(tenths) / 10;
}

Temperature Temperature::of(double celsius, int hardware, bool shutDown)
{
    return {static_cast<quint32>(
                std::lround(hardware < 2 ? (1475 - celsius * 10) * 1024 / 2245 : celsius * 10)),
            shutDown};
}

QByteArray encodeTo(Serial serial, const Message &message)
{
    return packetOf(towardsExtension | serial, message, 0);
}

QByteArray encodeFrom(Serial serial, const Message &message)
{
    return packetOf(serial, message, fromExtensionBit);
}

QByteArray encodeBroadcast(const Message &message)
{
    return packetOf(0, message, 0);
}

Frame decode(QByteArrayView packet)
{
    const std::optional<CanFrame> can = CanFrame::fromPacket(packet);
    const Route route = routeOf(can);
    if (route == Route::Foreign || route == Route::Nat || route == Route::FirmwareData
        || route == Route::Unknown)
        return {route};
    const Serial serial = can->id & ~towardsExtension;
    const char *data = can->data.constData();
    const Payload payload{byteAt(can->data, 0) & 0x7FU, byteAt(can->data, 1),
                          qFromLittleEndian<quint16>(data + 2),
                          qFromLittleEndian<quint32>(data + 4)};
    return {route, serial, messageOf(payload, typeOf(serial))};
}

bool isFromMaster(QByteArrayView packet)
{
    const std::optional<CanFrame> can = CanFrame::fromPacket(packet);
    const Route route = routeOf(can);
    if (route == Route::Nat)
        return (can->id >> 21U & 3U) == 3;
    return route == Route::Broadcast || route == Route::Multicast || route == Route::ToExtension
           || route == Route::FirmwareData;
}

bool isUpdate(QByteArrayView packet)
{
    const std::optional<CanFrame> can = CanFrame::fromPacket(packet);
    if (!can || !can->extended)
        return false;
    // NAT and fragments carry updates too, and a single frame does not show which are harmless.
    const quint32 top = can->id >> 24U;
    return top == firmwareTop || top == natTop
           || (!can->data.isEmpty()
               && QByteArrayView("\x01\x02\x03\x0A\x34\x44\x45\x46\x54")
                      .contains(static_cast<char>(can->data[0] & 0x7F)));
}

quint16 timeCodeOf(Millis time)
{
    quint16 best = 0;
    // Where several codes give the same time, recorded frames use the finest unit whose base has at
    // most two digits.
    for (const qint64 largestBase : {99, 127}) {
        for (qint64 factor = 0; const Millis unit : timeFactors) {
            const qint64 base =
                std::min<qint64>({(time + unit / 2) / unit, largestBase, longestTime / unit});
            const auto code = static_cast<quint16>(base << 3U | factor++);
            if (std::chrono::abs(timeOf(code) - time) < std::chrono::abs(timeOf(best) - time))
                best = code;
        }
    }
    return best;
}

Millis timeOf(quint16 code)
{
    return timeFactors.at(code & 7U) * (code >> 3U);
}

int nearestFade(int percentPerSecond)
{
    return percentPerSecond <= 3 ? std::min(percentPerSecond, 2)
                                 : (percentPerSecond + 2) / fadeStep * fadeStep;
}

QString serialText(Serial serial)
{
    return u"%1"_s.arg(serial, 8, 16, QChar(u'0')).toUpper();
}

QString versionText(quint32 version)
{
    return u"%1.%2.%3.%4"_s.arg(version / 1'000'000)
        .arg(version / 10'000 % 100)
        .arg(version / 100 % 100)
        .arg(version % 100);
}

} // namespace relaydeck::loxone
