#include "protocols/hidrelay/firmware.h"

namespace relaydeck::hidrelay {
namespace {

constexpr auto readErrors = "read-errors"_L1;
constexpr auto spareBits = "spare-bits"_L1;
constexpr auto ignoresAll = "ignores-all"_L1;
constexpr auto otherDevice = "other-device"_L1;

} // namespace

QList<Fault> SimulatedBoard::faults() const
{
    return {
        {readErrors, Text::tr("every second read fails")},
        {spareBits, Text::tr("reports the relays that it lacks as on")},
        {ignoresAll, Text::tr("ignores \"all on\" and \"all off\"")},
        {otherDevice, Text::tr("is an unrelated device with the same USB id")},
    };
}

void SimulatedBoard::receive(QByteArrayView bytes)
{
    const std::optional<Request> request = decodeRequest(bytes);
    if (!request)
        return;
    const RelayMask all = RelayMask::first(m_count);
    std::visit(
        Overloaded{
            [&](const Switch &m) {
                const RelayMask chosen = m.index                ? RelayMask::only(*m.index) & all
                                         : hasFault(ignoresAll) ? RelayMask()
                                                                : all;
                setRelays(m.on ? relays() | chosen : relays() - chosen);
            },
            [&](const Rename &m) { m_name = m.name; },
            [&](GetReport) {
                const RelayMask spare =
                    hasFault(spareBits) ? RelayMask::first(mostRelays) - all : RelayMask();
                if (!hasFault(readErrors) || ++m_reads % 2 == 0)
                    send(encodeResponse(Report{m_name, relays() | spare}));
            },
            [&](GetProduct) {
                send(encodeResponse(Product{hasFault(otherDevice) ? u"LED dimmer"_s
                                                                  : u"USBRelay%1"_s.arg(m_count)}));
            },
        },
        *request);
}

} // namespace relaydeck::hidrelay
