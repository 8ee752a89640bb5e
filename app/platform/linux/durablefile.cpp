#include "app/platform/durablefile.h"

#include "app/platform/linux/descriptors.h"

#include <QFile>
#include <QScopeGuard>

#include <cerrno>
#include <cstdio>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace relaydeck {
namespace {

Outcome doneIf(bool hasSucceeded)
{
    return hasSucceeded ? Outcome(Done()) : Error::badInput(qt_error_string(errno));
}

} // namespace

Outcome writeNewFile(const QString &path, const QByteArray &contents, const QString &model,
                     Readers readers)
{
    const mode_t allowed = readers == Readers::OwnerOnly ? 0600 : 0777;
    const int file = ::open(QFile::encodeName(path).constData(),
                            O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666 & allowed);
    if (file < 0)
        return doneIf(false);
    const auto closing = qScopeGuard([file] { ::close(file); });
    if (struct stat original{}; ::stat(QFile::encodeName(model).constData(), &original) == 0) {
        // Only root can keep another user's ownership, and FAT has no permissions.
        std::ignore = ::fchown(file, original.st_uid, original.st_gid);
        std::ignore = ::fchmod(file, original.st_mode & allowed);
    }
    return doneIf(writeAll(file, contents) && ::fsync(file) == 0);
}

bool makeHardLink(const QString &existing, const QString &path)
{
    return ::link(QFile::encodeName(existing).constData(), QFile::encodeName(path).constData())
           == 0;
}

Outcome renameOver(const QString &path, const QString &target)
{
    return doneIf(
        std::rename(QFile::encodeName(path).constData(), QFile::encodeName(target).constData())
        == 0);
}

Outcome syncFolder(const QString &path)
{
    const int folder = ::open(QFile::encodeName(path).constData(), O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return Done(); // A folder that we may write but not read cannot be synced.
    const auto closing = qScopeGuard([folder] { ::close(folder); });
    return doneIf(::fsync(folder) == 0 || errno == EINVAL);
}

void waitUntilReadable(const QString & /*path*/) {}

} // namespace relaydeck
