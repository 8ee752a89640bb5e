#include "app/platform/durablefile.h"

#include "app/platform/windows/win32.h"

#include <QDeadlineTimer>

#include <thread>

namespace relaydeck {
namespace {

/// For how long a rename waits for those who have the file open.
constexpr Millis renamePatience = 2s;

/// Empty if there is no such file, or its file system has no permissions.
QByteArray permissionsOf(const QString &path)
{
    const QString name = literalPath(path);
    DWORD size = 0;
    ::GetFileSecurityW(wide(name), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
    QByteArray descriptor(size, '\0');
    return size > 0
                   && ::GetFileSecurityW(wide(name), DACL_SECURITY_INFORMATION, descriptor.data(),
                                         size, &size)
               ? descriptor
               : QByteArray();
}

} // namespace

Outcome writeNewFile(const QString &path, const QByteArray &contents, const QString &model,
                     Readers readers)
{
    OwnerOnly ownerOnly;
    QByteArray permissions = permissionsOf(model);
    SECURITY_ATTRIBUTES asBefore{sizeof asBefore,
                                 permissions.isEmpty() ? nullptr : permissions.data(), FALSE};
    const QString name = literalPath(path);
    const Handle file =
        own(::CreateFileW(wide(name), GENERIC_WRITE, 0,
                          readers == Readers::OwnerOnly ? ownerOnly.attributes() : &asBefore,
                          CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr));
    DWORD written = 0;
    if (file
        && ::WriteFile(file.get(), contents.constData(), static_cast<DWORD>(contents.size()),
                       &written, nullptr)
        && ::FlushFileBuffers(file.get()))
        return Done();
    return Error::badInput(errorText());
}

bool makeHardLink(const QString &existing, const QString &path)
{
    return ::CreateHardLinkW(wide(literalPath(path)), wide(literalPath(existing)), nullptr);
}

// Windows replaces no file that is open. A virus scanner, or another Relaydeck that reads it, lets
// go within moments.
Outcome renameOver(const QString &path, const QString &target)
{
    const QString from = literalPath(path);
    const QString to = literalPath(target);
    const QDeadlineTimer end(renamePatience);
    while (
        !::MoveFileExW(wide(from), wide(to), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH)) {
        if (const DWORD cause = ::GetLastError();
            cause != ERROR_ACCESS_DENIED && cause != ERROR_SHARING_VIOLATION)
            return Error::badInput(errorText(cause));
        if (end.hasExpired())
            return Error::badInput(Text::tr("another program has it open, or it is protected"));
        std::this_thread::sleep_for(10ms);
    }
    return Done();
}

Outcome syncFolder(const QString & /*path*/)
{
    return Done(); // The renames were written through.
}

void waitUntilReadable(const QString &path)
{
    const QString name = literalPath(path);
    const QDeadlineTimer end(500ms);
    while (!own(::CreateFileW(wide(name), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, nullptr,
                              OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr))
           && ::GetLastError() == ERROR_SHARING_VIOLATION && !end.hasExpired())
        std::this_thread::sleep_for(10ms);
}

} // namespace relaydeck
