#include "ui/dialogs/portwatcher.h"

namespace relaydeck {

PortWatcher::PortWatcher(Backend &backend, QObject *parent) : QObject(parent), m_backend(backend)
{
    m_timer.callOnTimeout(this, &PortWatcher::ask);
}

void PortWatcher::setActive(bool active)
{
    active ? m_timer.start(0ms) : m_timer.stop();
}

void PortWatcher::ask()
{
    m_timer.setInterval(2s);
    if (std::exchange(m_isAsking, true))
        return;
    m_backend.ask(request::ListPorts()).then(this, [this](const Result<QList<PortInfo>> &ports) {
        m_isAsking = false;
        if (ports && std::exchange(m_ports, *ports) != *ports)
            emit changed(*ports);
    });
}

} // namespace relaydeck
