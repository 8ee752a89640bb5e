#include "protocols/k8090/codec.h"

namespace relaydeck::k8090 {
namespace {

constexpr qsizetype frameSize = 7;
constexpr quint8 stx = 0x04;
constexpr quint8 etx = 0x0F;

enum class Code : quint8 {
    SwitchOn = 0x11,
    SwitchOff = 0x12,
    Toggle = 0x14,
    QueryRelays = 0x18,
    SetModes = 0x21,
    Modes = 0x22,
    StartTimer = 0x41,
    SetDelay = 0x42,
    Delay = 0x44,
    ButtonStatus = 0x50,
    RelayStatus = 0x51,
    FactoryReset = 0x66,
    Jumper = 0x70,
    Firmware = 0x71,
};

QByteArray frameOf(Code code, RelayMask mask = {}, quint32 first = 0, quint32 second = 0)
{
    const QByteArray head = bytesOf({stx, static_cast<quint8>(code), mask.bits(), first, second});
    // The first six bytes sum to zero. The manual's formula, read literally, is one too high.
    return head + bytesOf({0U - byteSum(head), etx});
}

QByteArray frameOf(Code code, RelayMask mask, Seconds delay)
{
    return frameOf(code, mask, delay.count() >> 8U, delay.count());
}

QByteArray frameOf(Code code, RelayMask mask, RelayMask first, RelayMask second)
{
    return frameOf(code, mask, first.bits(), second.bits());
}

QString check(QByteArrayView candidate)
{
    if (byteAt(candidate, 0) != stx)
        return Text::tr("no start byte");
    if (candidate.size() < frameSize)
        return {};
    if (byteAt(candidate, frameSize - 1) != etx)
        return Text::tr("no end byte");
    if (byteSum(candidate.first(frameSize - 1)) != 0)
        return Text::tr("wrong checksum");
    return {};
}

struct Payload {
    Code code;
    RelayMask mask;
    quint8 first;
    quint8 second;

    Seconds delay() const { return Seconds(static_cast<quint16>(first << 8U | second)); }
    template <typename Message>
    Message threeMasks() const
    {
        return {mask, RelayMask(first), RelayMask(second)};
    }
};

std::optional<Payload> payloadOf(QByteArrayView frame)
{
    if (frame.size() != frameSize || !check(frame).isEmpty())
        return std::nullopt;
    return Payload{static_cast<Code>(byteAt(frame, 1)), RelayMask(byteAt(frame, 2)),
                   byteAt(frame, 3), byteAt(frame, 4)};
}

} // namespace

ButtonMode ButtonModes::of(int index) const
{
    if (momentary.has(index))
        return ButtonMode::Momentary;
    if (toggle.has(index))
        return ButtonMode::Toggle;
    return timed.has(index) ? ButtonMode::Timed : ButtonMode::Disabled;
}

void ButtonModes::set(int index, ButtonMode mode)
{
    momentary.set(index, mode == ButtonMode::Momentary);
    toggle.set(index, mode == ButtonMode::Toggle);
    timed.set(index, mode == ButtonMode::Timed);
}

int FirmwareVersion::year() const
{
    // Real cards say 10h for 2010; the manual says 10 decimal.
    constexpr int century = 2000;
    const int tens = rawYear >> 4U;
    const int units = rawYear & 0x0F;
    return century + (units <= 9 ? tens * 10 + units : rawYear);
}

QByteArray encode(const Request &request)
{
    return std::visit(Overloaded{
                          [](SwitchOn m) { return frameOf(Code::SwitchOn, m.relays); },
                          [](SwitchOff m) { return frameOf(Code::SwitchOff, m.relays); },
                          [](Toggle m) { return frameOf(Code::Toggle, m.relays); },
                          [](QueryRelays) { return frameOf(Code::QueryRelays); },
                          [](SetModes m) {
                              return frameOf(Code::SetModes, m.modes.momentary, m.modes.toggle,
                                             m.modes.timed);
                          },
                          [](QueryModes) { return frameOf(Code::Modes); },
                          [](StartTimer m) { return frameOf(Code::StartTimer, m.relays, m.delay); },
                          [](SetDelay m) { return frameOf(Code::SetDelay, m.relays, m.delay); },
                          [](QueryDelay m) {
                              return frameOf(Code::Delay, m.relays, static_cast<quint8>(m.kind));
                          },
                          [](FactoryReset) { return frameOf(Code::FactoryReset); },
                          [](QueryJumper) { return frameOf(Code::Jumper); },
                          [](QueryFirmware) { return frameOf(Code::Firmware); },
                      },
                      request);
}

QByteArray encode(const Report &report)
{
    return std::visit(
        Overloaded{
            [](RelayStatus m) {
                return frameOf(Code::RelayStatus, m.previous, m.current, m.timers);
            },
            [](ButtonStatus m) {
                return frameOf(Code::ButtonStatus, m.down, m.pressed, m.released);
            },
            [](ButtonModes m) { return frameOf(Code::Modes, m.momentary, m.toggle, m.timed); },
            [](DelayReport m) { return frameOf(Code::Delay, m.relay, m.delay); },
            [](JumperStatus m) { return frameOf(Code::Jumper, {}, m.isSet ? 0xFFU : 0U); },
            [](FirmwareVersion m) { return frameOf(Code::Firmware, {}, m.rawYear, m.week); },
        },
        report);
}

std::optional<Request> decodeRequest(QByteArrayView frame)
{
    const std::optional<Payload> payload = payloadOf(frame);
    if (!payload)
        return std::nullopt;
    switch (payload->code) {
    case Code::SwitchOn:
        return SwitchOn{payload->mask};
    case Code::SwitchOff:
        return SwitchOff{payload->mask};
    case Code::Toggle:
        return Toggle{payload->mask};
    case Code::QueryRelays:
        return QueryRelays{};
    case Code::SetModes:
        return SetModes{payload->threeMasks<ButtonModes>()};
    case Code::Modes:
        return QueryModes{};
    case Code::StartTimer:
        return StartTimer{payload->mask, payload->delay()};
    case Code::SetDelay:
        return SetDelay{payload->mask, payload->delay()};
    case Code::Delay:
        return QueryDelay{payload->mask, static_cast<QueryDelay::Kind>(payload->first & 1U)};
    case Code::FactoryReset:
        return FactoryReset{};
    case Code::Jumper:
        return QueryJumper{};
    case Code::Firmware:
        return QueryFirmware{};
    default:
        return std::nullopt;
    }
}

std::optional<Report> decodeReport(QByteArrayView frame)
{
    const std::optional<Payload> payload = payloadOf(frame);
    if (!payload)
        return std::nullopt;
    switch (payload->code) {
    case Code::RelayStatus:
        return payload->threeMasks<RelayStatus>();
    case Code::ButtonStatus:
        return payload->threeMasks<ButtonStatus>();
    case Code::Modes:
        return payload->threeMasks<ButtonModes>();
    case Code::Delay:
        return DelayReport{payload->mask, payload->delay()};
    case Code::Jumper:
        return JumperStatus{payload->first != 0};
    case Code::Firmware:
        return FirmwareVersion{payload->first, payload->second};
    default:
        return std::nullopt;
    }
}

QByteArray withChecksum(QByteArrayView start)
{
    if (start.size() < frameSize - 2 || start.size() > frameSize || byteAt(start, 0) != stx)
        return {};
    return frameOf(static_cast<Code>(byteAt(start, 1)), RelayMask(byteAt(start, 2)),
                   byteAt(start, 3), byteAt(start, 4));
}

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<FixedSizeFramer>(frameSize, check);
}

} // namespace relaydeck::k8090
