#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// A serial server, or a board with a network port.
struct NetworkPort {
    enum class Protocol {
        Tcp, ///< raw bytes, unless the server opens with telnet negotiation
        Telnet,
        Rfc2217, ///< telnet, over which the serial port's speed is set too
    };

    QString host{};
    quint16 port = 0;
    Protocol protocol = Protocol::Tcp;

    /// Whether the text starts with `tcp:`, `telnet:` or `rfc2217:`.
    static bool isMeantBy(const QString &text);
    /// Reads `tcp:HOST:PORT` or `tcp://HOST:PORT`, and the same with the other two. An IPv6
    /// address may stand in brackets.
    static Result<NetworkPort> parse(const QString &text);
    /// `tcp:HOST:PORT` for each of those spellings. Any other text stays as it is.
    static QString keyOf(const QString &text);

    /// The same for every spelling that needs no name server, such as `localhost` and `127.0.0.1`.
    QString endpoint() const;
    /// Asks the name server, and waits for it. Each address is in the form of `endpoint()`.
    QStringList lookUp() const;
};

} // namespace relaydeck
