#pragma once

// What the system knows about a port, and who may use it. POSIX, with Linux's /proc.

#include "app/core/result.h"

namespace relaydeck {

/// For a port that does not exist and looks mistyped, such as `COM3`: a hint on how to write it.
/// Else empty.
QString hintForPort(const QString &port);

/// Follows links to the character device itself, or says why there is none.
Result<QString> resolveSerialDevice(const QString &path);

/// Qt reports a busy and a forbidden port alike. This names the process that holds the device,
/// or the group that the user lacks.
Error explainRefusal(const QString &path, const QString &device);

/// The message of `explainRefusal()`, without opening the device. Empty if no obstacle is found.
QString obstacleToOpening(const QString &device);

/// Whether a lock file keeps QSerialPort from opening the device.
bool hasLockFile(const QString &device);

/// The advisory lock that programs without lock files use, such as picocom and pySerial. It is
/// taken on a descriptor of its own, since Qt's open would already change the holder's speed.
class AdvisoryLock
{
public:
    explicit AdvisoryLock(const QString &device);
    ~AdvisoryLock();
    Q_DISABLE_COPY_MOVE(AdvisoryLock)

    bool isHeldByAnother() const { return m_heldByAnother; }
    /// Moves the lock to the open port, so that a port costs one descriptor less.
    void moveTo(int descriptor);

private:
    int m_descriptor;
    bool m_heldByAnother;
};

/// The names of the network interfaces that are CAN buses.
QStringList canInterfaces();

/// Returns whether a TCP socket holds bytes that its peer has not acknowledged. If so, sets the
/// socket to discard them on close; otherwise the kernel would retransmit them for minutes.
bool discardUnacknowledgedOnClose(int socket);

} // namespace relaydeck
