// Preloaded, this makes each write to a regular file and each sync wait for a second, as long as
// the file $SLOW_DISK exists. It adds a byte to that file each time.

#include <cstdlib>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace {

void stall(int descriptor)
{
    static const char *const path = std::getenv("SLOW_DISK");
    struct stat status{};
    if (!path || ::fstat(descriptor, &status) != 0
        || (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)))
        return;
    const int tally = ::open(path, O_WRONLY | O_APPEND);
    if (tally < 0)
        return;
    ::syscall(SYS_write, tally, ".", 1);
    ::close(tally);
    ::sleep(1);
}

} // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved.
extern "C" ssize_t write(int descriptor, const void *data, size_t size)
{
    stall(descriptor);
    return ::syscall(SYS_write, descriptor, data, size);
}

extern "C" ssize_t pwrite64(int descriptor, const void *data, size_t size, off64_t offset)
{
    stall(descriptor);
    return ::syscall(SYS_pwrite64, descriptor, data, size, offset);
}

extern "C" int fsync(int descriptor)
{
    stall(descriptor);
    return static_cast<int>(::syscall(SYS_fsync, descriptor));
}

extern "C" int fdatasync(int descriptor)
{
    return fsync(descriptor);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
