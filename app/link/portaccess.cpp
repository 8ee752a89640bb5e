#include "app/link/portaccess.h"

#include <QDir>
#include <QFile>

#include <cerrno>
#include <fcntl.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

namespace relaydeck {
namespace {

bool holds(const QString &process, const QString &device)
{
    bool found = false;
    const QDir descriptors(u"/proc/%1/fd"_s.arg(process));
    for (const QFileInfo &entry :
         descriptors.entryInfoList(QDir::Files | QDir::System, QDir::Unsorted)) {
        const QString target = entry.symLinkTarget();
        // The maker of a pseudo-terminal keeps both its ends open, and is in nobody's way.
        if (target.endsWith(u"/ptmx") && device.startsWith(u"/dev/pts/"))
            return false;
        found = found || target == device;
    }
    return found;
}

/// "minicom (process 1234)". Processes of other users are hidden from us.
QString holderOf(const QString &device)
{
    for (const QString &process :
         QDir(u"/proc"_s).entryList({u"[0-9]*"_s}, QDir::Dirs, QDir::Unsorted)) {
        QFile name(u"/proc/%1/comm"_s.arg(process));
        if (holds(process, device) && name.open(QIODevice::ReadOnly)) {
            return Text::tr("%1 (process %2)")
                .arg(QString::fromLocal8Bit(name.readAll()).trimmed(), process);
        }
    }
    return Text::tr("another program (perhaps ModemManager, which lets go after some seconds)");
}

} // namespace

Result<QString> resolveSerialDevice(const QString &path)
{
    const QString device = QFileInfo(path).canonicalFilePath();
    struct stat status{};
    if (device.isEmpty() || ::stat(QFile::encodeName(device).constData(), &status) != 0) {
        return Error::unreachable(
            Text::tr("%1 does not exist: plug the board in, or choose another port.").arg(path));
    }
    if (!S_ISCHR(status.st_mode)) {
        return Error::unreachable(
            Text::tr("%1 is not a serial port: choose one such as /dev/ttyACM0.").arg(path));
    }
    return device;
}

Error explainRefusal(const QString &path, const QString &device)
{
    if (::faccessat(AT_FDCWD, QFile::encodeName(device).constData(), R_OK | W_OK, AT_EACCESS)
        == 0) {
        return Error::unreachable(
            Text::tr("%1 is in use by %2: close that program first.").arg(path, holderOf(device)));
    }
    const QFileInfo info(device);
    if (info.permission(QFile::ReadGroup | QFile::WriteGroup) && info.groupId() != 0) {
        return Error::unreachable(Text::tr("No permission for %1: add yourself to the %2 group "
                                           "(sudo adduser $USER %2) and log in again.")
                                      .arg(path, info.group()));
    }
    return Error::unreachable(Text::tr("No permission for %1, which only %2 may use: give it to "
                                       "the dialout group and add yourself to that.")
                                  .arg(path, info.owner()));
}

AdvisoryLock::AdvisoryLock(const QString &device)
    : m_descriptor(::open(QFile::encodeName(device).constData(),
                          O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)),
      m_heldByAnother(m_descriptor >= 0 && ::flock(m_descriptor, LOCK_EX | LOCK_NB) != 0
                      && errno == EWOULDBLOCK)
{
}

AdvisoryLock::~AdvisoryLock()
{
    if (m_descriptor >= 0)
        ::close(m_descriptor);
}

bool disownUnacknowledged(int socket)
{
    int waiting = 0;
    const linger abortOnClose{1, 0};
    return ::ioctl(socket, TIOCOUTQ, &waiting) == 0 && waiting > 0
           && ::setsockopt(socket, SOL_SOCKET, SO_LINGER, &abortOnClose, sizeof abortOnClose) == 0;
}

} // namespace relaydeck
