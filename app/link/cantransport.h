#pragma once

#include "app/core/clock.h"
#include "app/link/transport.h"

class QCanBusDevice;

namespace relaydeck {

/// Any Qt CAN device, carrying the packets of canframe.h one at a time.
class CanTransport final : public Transport
{
    Q_OBJECT

public:
    using DeviceFactory = std::function<Result<std::unique_ptr<QCanBusDevice>>()>;

    /// A port is `slcan:PATH`, or `PLUGIN:INTERFACE` with one of Qt's CAN plugins.
    static Outcome checkPort(const QString &port);
    static Result<DeviceFactory> factoryFor(Clock &clock, const QString &port, bool listenOnly);
    /// An slcan adapter at the far end of any transport.
    static DeviceFactory slcanOver(Clock &clock,
                                   const std::function<std::unique_ptr<Transport>()> &port,
                                   bool listenOnly);

    CanTransport(Clock &clock, QString port, DeviceFactory makeDevice);
    ~CanTransport() override;

    void open() override;
    void write(const QByteArray &packet) override;
    void dropUnsent() override;

private:
    bool checkInterface();
    void handleError();
    void readFrames();

    QString m_port;
    DeviceFactory m_makeDevice;
    std::unique_ptr<QCanBusDevice> m_device;
    /// Starts true, so that the first good frame clears any notice left by the previous connection.
    bool m_troubled = true;
    Timer m_watch;
    Timer m_ready;
};

} // namespace relaydeck
