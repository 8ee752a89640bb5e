#include "app/sim/hidhost.h"

#include "protocols/hidrelay/codec.h"

namespace relaydeck {

HidHost::HidHost(Clock &clock, Simulator &simulator)
    : m_simulator(simulator), m_readTimer(clock, [this] { m_device.answer(std::nullopt); })
{
    connect(&m_device, &VirtualHid::reportWritten, &simulator, &Simulator::receive);
    connect(&m_device, &VirtualHid::reportWanted, this, [this] {
        constexpr Millis longestRead = 500ms;
        m_readTimer.start(longestRead);
        m_simulator.receive(hidrelay::encode(hidrelay::GetReport()));
    });
    connect(&simulator, &Simulator::sent, this, &HidHost::take);
    connect(&simulator, &Simulator::pluggedChanged, this, [this](bool isPlugged) {
        if (isPlugged)
            start();
        else
            m_device.close();
    });
}

void HidHost::start()
{
    m_simulator.receive(hidrelay::encode(hidrelay::GetProduct()));
}

void HidHost::take(const QByteArray &packet)
{
    const hidrelay::Response response = *hidrelay::decodeResponse(packet);
    if (const auto *product = std::get_if<hidrelay::Product>(&response))
        emit plugged(m_device.open({hidrelay::vendorId, hidrelay::productId, product->text}));
    else
        m_device.answer(packet);
}

} // namespace relaydeck
