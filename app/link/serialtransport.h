#pragma once

#include "app/link/transport.h"
#include "app/platform/portaccess.h"

#include <QSerialPort>
#include <QSocketNotifier>

namespace relaydeck {

/// A serial port with 8 data bits, named by its path or by a link to it.
class SerialTransport final : public Transport
{
    Q_OBJECT

public:
    SerialTransport(QString path, int baud);
    ~SerialTransport() override;

    void open() override;
    void write(const QByteArray &bytes) override;
    void setBaud(int baud) override;
    void setParity(Parity parity) override;
    void setStopBits(int count) override;
    void dropUnsent() override;

private:
    void reportRefusal(const QString &device);
    void handleError(QSerialPort::SerialPortError error);

    QString m_path;
    std::optional<AdvisoryLock> m_lock;
    QSerialPort m_port;
    QSocketNotifier m_hangUp{QSocketNotifier::Exception};
};

} // namespace relaydeck
