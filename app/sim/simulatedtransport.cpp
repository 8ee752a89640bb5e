#include "app/sim/simulatedtransport.h"

namespace relaydeck {

void SimulatedTransport::open()
{
    const auto fail = [this] {
        emit failed(Error::unreachable(tr("The simulated cable is unplugged: plug it back in.")));
    };
    if (!m_simulator.isPlugged())
        return fail();
    connect(&m_simulator, &Simulator::sent, this, &Transport::received);
    connect(&m_simulator, &Simulator::pluggedChanged, this, fail);
    emit opened();
}

} // namespace relaydeck
