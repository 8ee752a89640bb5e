#pragma once

#include "app/link/link.h"
#include "app/sim/simulator.h"

namespace relaydeck {

/// Puts a Simulator on one of Qt's CAN buses. Once it has joined, it reconnects if the bus is lost.
class BusHost : public QObject
{
    Q_OBJECT

public:
    static Result<std::unique_ptr<BusHost>>
    create(Clock &clock, Simulator &simulator, const QString &port, std::unique_ptr<Framer> framer);
    BusHost(Simulator &simulator, std::unique_ptr<Link> link);

signals:
    void joined();
    /// The bus could not be opened. Never emitted after `joined()`.
    void failed(const relaydeck::Error &error);

private:
    std::unique_ptr<Link> m_link;
    bool m_hasJoined = false;
};

} // namespace relaydeck
