#include "app/platform/replacefile.h"

#include "app/platform/streams.h"

#include <QDir>
#include <QRandomGenerator>
#include <QScopeGuard>

#include <cerrno>
#include <cstdio>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace relaydeck {
namespace {

// These functions return false with the cause in errno.

/// A new file beside the target. It is deleted unless it is renamed to the target.
class TemporaryFile
{
public:
    explicit TemporaryFile(const QString &target)
        : m_target(QFile::encodeName(target)),
          m_path(m_target + '.' + QByteArray::number(QRandomGenerator::system()->generate(), 16))
    {
    }
    ~TemporaryFile()
    {
        const int cause = errno;
        if (m_exists)
            ::unlink(m_path.constData());
        errno = cause;
    }
    Q_DISABLE_COPY_MOVE(TemporaryFile)

    bool write(const QByteArray &contents, const std::optional<struct stat> &original,
               mode_t allowed = 0777)
    {
        const int file =
            ::open(m_path.constData(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666 & allowed);
        m_exists = file >= 0;
        if (!m_exists)
            return false;
        const auto closing = qScopeGuard([file] { ::close(file); });
        if (original) {
            // Only root can keep another user's ownership, and FAT has no permissions.
            std::ignore = ::fchown(file, original->st_uid, original->st_gid);
            std::ignore = ::fchmod(file, original->st_mode & allowed);
        }
        return writeAll(file, contents) && ::fsync(file) == 0 && readsBack(file, contents);
    }

    bool linkTo(const QString &existing)
    {
        return m_exists = ::link(QFile::encodeName(existing).constData(), m_path.constData()) == 0;
    }

    bool renameToTarget() { return std::rename(m_path.constData(), m_target.constData()) == 0; }

private:
    static bool readsBack(int file, const QByteArray &contents)
    {
        QFile written;
        const bool same = written.open(file, QIODevice::ReadOnly) && written.seek(0)
                          && written.readAll() == contents;
        errno = EIO;
        return same;
    }

    QByteArray m_target;
    QByteArray m_path;
    bool m_exists = false;
};

bool makeBackup(const QString &path, const struct stat &status)
{
    // A hard link needs no space. On a file system without hard links, the file is copied.
    TemporaryFile backup(backupPathOf(path));
    QFile present(path);
    return (backup.linkTo(path)
            || (present.open(QIODevice::ReadOnly) && backup.write(present.readAll(), status)))
           && backup.renameToTarget();
}

/// Syncs a folder, so that a rename in it survives a power cut.
bool syncFolder(const QString &path)
{
    const int folder = ::open(QFile::encodeName(path).constData(), O_RDONLY | O_CLOEXEC);
    if (folder < 0)
        return true; // A folder that we may write but not read cannot be synced.
    const auto closing = qScopeGuard([folder] { ::close(folder); });
    return ::fsync(folder) == 0 || errno == EINVAL;
}

QString followLinks(const QString &path)
{
    const QFileInfo info(path);
    if (!info.isSymLink())
        return path;
    return info.exists() ? info.canonicalFilePath() : info.symLinkTarget();
}

} // namespace

QString backupPathOf(const QString &path)
{
    return followLinks(path) + u".bak"_s;
}

Outcome replaceFile(const QString &path, const QByteArray &contents, Backup backup, Readers readers)
{
    const auto failure = [&path](const QString &cause) {
        return Error::badInput(Text::tr("Cannot write %1: %2.").arg(path, cause));
    };
    const QString target = followLinks(path);
    const QString folder = QFileInfo(target).absolutePath();
    std::optional<struct stat> original(std::in_place);
    if (::stat(QFile::encodeName(target).constData(), &*original) != 0)
        original.reset();
    if (original && !S_ISREG(original->st_mode))
        return failure(Text::tr("it is not a regular file"));
    if (original && !QFileInfo(target).isWritable())
        return failure(Text::tr("it is read-only"));

    QDir().mkpath(folder);
    TemporaryFile replacement(target);
    const bool backsUp = backup == Backup::Keep && original && original->st_size > 0;
    if (!replacement.write(contents, original, readers == Readers::OwnerOnly ? 0600 : 0777)
        || (backsUp && !makeBackup(target, *original)) || !replacement.renameToTarget()
        || !syncFolder(folder))
        return failure(qt_error_string());
    return Done();
}

} // namespace relaydeck
