#pragma once

#include <QLocalSocket>

#include <array>
#include <memory>
#include <sys/socket.h>

namespace relaydeck::test {

/// The two ends of a connection.
struct SocketPair {
    SocketPair()
    {
        std::array<int, 2> ends{};
        if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data()) != 0)
            qFatal("Cannot make a pair of sockets.");
        client->setSocketDescriptor(ends[0]);
        station->setSocketDescriptor(ends[1]);
    }

    std::unique_ptr<QLocalSocket> client = std::make_unique<QLocalSocket>();
    std::unique_ptr<QLocalSocket> station = std::make_unique<QLocalSocket>();
};

} // namespace relaydeck::test
