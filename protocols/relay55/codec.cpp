#include "protocols/relay55/codec.h"

#include <QtEndian>

namespace relaydeck::relay55 {
namespace {

constexpr qsizetype frameSize = 8;
constexpr quint8 toBoard = 0x55;
constexpr quint8 fromBoard = 0x22;

enum Code : quint8 {
    Read = 0x10,
    OneOff = 0x11,
    OneOn = 0x12,
    All = 0x13,
    ManyOff = 0x14,
    ManyOn = 0x15,
    ManyToggle = 0x16,
    OneToggle = 0x20,
    OnThenOff = 0x21,
    OffThenOn = 0x22,
    FirstSilent = 0x30,
    GetAddress = 0x40,
    PutAddress = 0x41,
};

/// The functions from 30h on do the same as these, without a reply.
constexpr std::array silentTwins{OneToggle, OneOff,     OneOn,     All,      ManyOff,
                                 ManyOn,    ManyToggle, OnThenOff, OffThenOn};

Code pick(Change change, Code off, Code on, Code toggle)
{
    if (change == Change::Toggle)
        return toggle;
    return change == Change::On ? on : off;
}

using Body = std::pair<Code, quint32>;

Body bodyOf(const Function &function)
{
    const auto number = [](int index) { return static_cast<quint32>(numberOf(index)); };
    return std::visit(
        Overloaded{
            [](ReadState) { return Body(Read, 0); },
            [&](SwitchOne m) {
                return Body(pick(m.change, OneOff, OneOn, OneToggle), number(m.index));
            },
            [](SetAll m) { return Body(All, m.on.bits()); },
            [](SwitchMany m) {
                return Body(pick(m.change, ManyOff, ManyOn, ManyToggle), m.relays.bits());
            },
            [&](SwitchTimed m) {
                return Body(m.onFirst ? OnThenOff : OffThenOn,
                            static_cast<quint32>(m.length.count()) << 8U | number(m.index));
            },
            [](ReadAddress) { return Body(GetAddress, 0); },
            [](WriteAddress m) { return Body(PutAddress, m.address); },
        },
        function);
}

std::optional<Function> functionOf(quint8 code, quint32 data)
{
    const auto last = static_cast<quint8>(data);
    const auto numbered = [last](const Function &function) {
        return last >= 1 && last <= RelayMask::capacity ? std::optional(function) : std::nullopt;
    };
    switch (code) {
    case Read:
        return ReadState();
    case OneOff:
        return numbered(SwitchOne{Change::Off, indexOf(last)});
    case OneOn:
        return numbered(SwitchOne{Change::On, indexOf(last)});
    case OneToggle:
        return numbered(SwitchOne{Change::Toggle, indexOf(last)});
    case All:
        return SetAll{RelayMask(data)};
    case ManyOff:
        return SwitchMany{Change::Off, RelayMask(data)};
    case ManyOn:
        return SwitchMany{Change::On, RelayMask(data)};
    case ManyToggle:
        return SwitchMany{Change::Toggle, RelayMask(data)};
    case OnThenOff:
    case OffThenOn:
        return numbered(SwitchTimed{code == OnThenOff, indexOf(last), Millis(data >> 8U)});
    case GetAddress:
        return ReadAddress();
    case PutAddress:
        return WriteAddress{last};
    default:
        return std::nullopt;
    }
}

QByteArray frameOf(quint8 header, Address address, quint8 code, quint32 data)
{
    const QByteArray head =
        bytesOf({header, address, code, data >> 24U, data >> 16U, data >> 8U, data});
    return head + bytesOf({byteSum(head)});
}

QString check(QByteArrayView candidate)
{
    if (byteAt(candidate, 0) != toBoard && byteAt(candidate, 0) != fromBoard)
        return Text::tr("no header");
    if (candidate.size() == frameSize
        && byteSum(candidate.chopped(1)) != byteAt(candidate, frameSize - 1))
        return Text::tr("wrong checksum");
    return {};
}

std::optional<Report> partsOf(QByteArrayView frame, quint8 header)
{
    if (frame.size() != frameSize || byteAt(frame, 0) != header || !check(frame).isEmpty())
        return std::nullopt;
    return Report{byteAt(frame, 1), byteAt(frame, 2), qFromBigEndian<quint32>(frame.data() + 3)};
}

} // namespace

bool Report::answers(const Request &request) const
{
    return (address == request.address || request.address == broadcast)
           && (code == 0 || code == codeOf(request));
}

bool Report::follows(const Request &request, RelayMask relays) const
{
    const RelayMask on(data);
    const auto shows = [on](Change change, RelayMask named) {
        return change == Change::Toggle
               || (on & named) == (change == Change::On ? named : RelayMask());
    };
    return std::visit(Overloaded{
                          [](const auto &) { return true; },
                          [&](SwitchOne m) { return shows(m.change, RelayMask::only(m.index)); },
                          [&](SwitchMany m) { return shows(m.change, m.relays); },
                          [&](SwitchTimed m) { return on.has(m.index) == m.onFirst; },
                          [&](SetAll m) { return ((on ^ m.on) & relays).none(); },
                      },
                      request.function);
}

bool Report::holdsState() const
{
    return code < GetAddress;
}

quint8 codeOf(const Request &request)
{
    const Code code = bodyOf(request.function).first;
    const auto *twin = std::find(silentTwins.begin(), silentTwins.end(), code);
    if (request.wantsReply || twin == silentTwins.end())
        return code;
    return static_cast<quint8>(FirstSilent + (twin - silentTwins.begin()));
}

QByteArray encode(const Request &request)
{
    return frameOf(toBoard, request.address, codeOf(request), bodyOf(request.function).second);
}

QByteArray encode(const Report &report)
{
    return frameOf(fromBoard, report.address, report.code, report.data);
}

std::optional<Request> decodeRequest(QByteArrayView frame)
{
    const std::optional<Report> parts = partsOf(frame, toBoard);
    if (!parts)
        return std::nullopt;
    const int twin = parts->code - FirstSilent;
    const bool silent = twin >= 0 && twin < std::ssize(silentTwins);
    const std::optional<Function> function =
        functionOf(silent ? quint8(silentTwins.at(twin)) : parts->code, parts->data);
    if (!function)
        return std::nullopt;
    return Request{parts->address, *function, !silent};
}

std::optional<Report> decodeReport(QByteArrayView frame)
{
    return partsOf(frame, fromBoard);
}

QByteArray withChecksum(QByteArrayView start)
{
    if (start.size() < frameSize - 1 || start.size() > frameSize || byteAt(start, 0) != toBoard)
        return {};
    return frameOf(toBoard, byteAt(start, 1), byteAt(start, 2),
                   qFromBigEndian<quint32>(start.data() + 3));
}

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<FixedSizeFramer>(frameSize, check);
}

} // namespace relaydeck::relay55
