#include "app/sim/terminalhost.h"

namespace relaydeck {

TerminalHost::TerminalHost(Simulator &simulator, const QString &linkPath) : m_terminal(linkPath)
{
    connect(&m_terminal, &PseudoTerminal::received, &simulator,
            [this, &simulator](const QByteArray &bytes) {
                simulator.setLineSpeed(m_terminal.speed());
                simulator.receive(bytes);
            });
    connect(&simulator, &Simulator::sent, &m_terminal, &PseudoTerminal::write);
    connect(&simulator, &Simulator::pluggedChanged, this, [this](bool plugged) {
        if (plugged)
            emit replugged(open());
        else
            m_terminal.close();
    });
}

} // namespace relaydeck
