#pragma once

#include "app/core/clock.h"
#include "app/link/transport.h"
#include "protocols/slcan/codec.h"

#include <QCanBusDevice>

namespace relaydeck {

/// An slcan adapter as a Qt CAN device, at 125 kbit/s. It finds out whether the adapter
/// acknowledges commands, and paces frames so that the adapter's small buffer never overflows.
class SlcanDevice final : public QCanBusDevice
{
    Q_OBJECT

public:
    SlcanDevice(Clock &clock, std::unique_ptr<Transport> port, bool listenOnly);
    ~SlcanDevice() override;

    bool writeFrame(const QCanBusFrame &frame) override;
    QString interpretErrorFrame(const QCanBusFrame &frame) override;

private:
    enum class Step { Closed, Closing, SettingRate, Opening, Idle, Resting, AwaitingAcceptance };

    bool open() override;
    void close() override;
    void beginOpening();
    void enter(Step step, QByteArrayView command, Millis patience);
    void receive(const QByteArray &bytes);
    /// `accepted` is empty if the adapter has neither accepted nor refused the command in time.
    void proceed(std::optional<bool> accepted);
    void sendNext();

    Clock &m_clock;
    std::unique_ptr<Transport> m_port;
    bool m_listenOnly;
    bool m_acknowledges = false;
    Millis m_commandTimeout = 100ms;
    slcan::Parser m_parser;
    Step m_step = Step::Closed;
    /// The line of the frame that is being handed to the adapter.
    QByteArray m_offered;
    int m_refusals = 0;
    Instant m_lastSent;
    Timer m_stepTimer{m_clock, [this] { proceed(std::nullopt); }};
    Timer m_statusTimer;
};

} // namespace relaydeck
