#pragma once

#include "protocols/common/firmware.h"
#include "protocols/slcan/codec.h"

namespace relaydeck::slcan {

/// A simulated USB-CAN adapter: a USBtin, unless a fault makes it a CANable.
class SimulatedAdapter
{
public:
    struct Effects {
        QByteArray toHost{};
        QList<CanFrame> toBus{};
    };

    static QList<Fault> faults();
    void setFaults(const QSet<QString> &names) { m_faults = names; }

    Effects fromHost(QByteArrayView bytes, Instant now);
    /// Empty while the channel is closed.
    QByteArray fromBus(const CanFrame &frame, Instant now) const;

private:
    /// Executes a command, and returns the reply that an acknowledging adapter would send.
    QByteArray obey(const QByteArray &command);
    bool takes(Instant now);
    bool isOnTheBus() const;

    enum class Channel { Closed, Listening, Open } m_channel = Channel::Closed;
    Parser m_parser;
    QSet<QString> m_faults;
    bool m_rightRate = true;
    bool m_timestamps = false;
    Instant m_bufferEmptyAt;
};

} // namespace relaydeck::slcan
