#pragma once

#include "app/link/link.h"
#include "app/sim/simulator.h"

namespace relaydeck {

/// Puts a Simulator on one of Qt's CAN buses. Once it has joined, it comes back when the bus does.
class BusHost : public QObject
{
    Q_OBJECT

public:
    static Result<std::unique_ptr<BusHost>>
    create(Clock &clock, Simulator &simulator, const QString &port, std::unique_ptr<Framer> framer);
    BusHost(Simulator &simulator, std::unique_ptr<Link> link);

signals:
    void joined();
    /// It could not join in the first place.
    void failed(const relaydeck::Error &error);

private:
    std::unique_ptr<Link> m_link;
    bool m_hasJoined = false;
};

} // namespace relaydeck
