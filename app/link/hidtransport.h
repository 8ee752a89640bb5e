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
    /// A port that goes by the board's name follows that name when it changes.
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
    /// For the worker alone, except for its atomic member.
    std::shared_ptr<Opened> m_opened;
    Timer m_openTimer;
};

} // namespace relaydeck
