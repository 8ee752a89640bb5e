#include "app/platform/streams.h"

#include <array>
#include <cerrno>
#include <fcntl.h>
#include <sys/socket.h>
#include <thread>
#include <unistd.h>

namespace relaydeck {
namespace {

void copyUntilEnd(int from, int to)
{
    std::array<char, 0x4000> block{};
    for (;;) {
        const ssize_t size = ::read(from, block.data(), block.size());
        if (size < 0 && errno == EINTR)
            continue;
        if (size <= 0 || !writeAll(to, {block.data(), size}))
            return;
    }
}

} // namespace

bool writeAll(int file, QByteArrayView bytes)
{
    while (!bytes.isEmpty()) {
        const ssize_t written = ::write(file, bytes.data(), static_cast<size_t>(bytes.size()));
        if (written < 0 && errno != EINTR)
            return false;
        bytes = bytes.sliced(std::max<ssize_t>(written, 0));
    }
    return true;
}

// A thread for each direction, so that a reader that pauses never holds up a request.
void relayStandardStreams(qintptr socket)
{
    const auto file = static_cast<int>(socket);
    ::fcntl(file, F_SETFL, ::fcntl(file, F_GETFL) & ~O_NONBLOCK);
    std::thread([file] {
        copyUntilEnd(STDIN_FILENO, file);
        ::shutdown(file, SHUT_WR);
    }).detach();
    copyUntilEnd(file, STDOUT_FILENO);
}

} // namespace relaydeck
