#pragma once

#include "app/link/link.h"
#include "app/platform/hid.h"

namespace relaydeck {

class Worker;

/// A HID relay board, as the packets of protocols/hidrelay. Its transfers block, so they are done
/// on a thread of its own. A read that fails gives no packet.
class HidTransport final : public Transport
{
    Q_OBJECT

public:
    /// If the port is given by the board's name, it is updated when the board is renamed.
    static Link::TransportFactory factoryFor(Clock &clock, const QString &port,
                                             const HidSystem &system = HidSystem::real());

    HidTransport(Clock &clock, std::shared_ptr<QString> port, HidSystem system);
    ~HidTransport() override;

    void open() override;
    void write(const QByteArray &bytes) override;
    void dropUnsent() override;

private:
    struct Opened;

    std::shared_ptr<QString> m_port;
    HidSystem m_system;
    /// Outlives this transport until its last transfer has ended.
    Worker *m_worker;
    /// Only the worker thread may use it, except for its atomic member.
    std::shared_ptr<Opened> m_opened;
    Timer m_openTimer;
};

} // namespace relaydeck
