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
    static bool hasNetworkScheme(const QString &text);
    /// Reads `tcp:HOST:PORT` or `tcp://HOST:PORT`, and likewise with `telnet` and `rfc2217`. An
    /// IPv6 address may stand in brackets.
    static Result<NetworkPort> parse(const QString &text);
    /// `tcp:HOST:PORT` for any text that `hasNetworkScheme()` accepts. Any other text is returned
    /// unchanged.
    static QString keyOf(const QString &text);

    /// Canonical `tcp:HOST:PORT`, without a DNS lookup: `localhost` and `127.0.0.1` are equal.
    QString endpoint() const;
    /// Blocking DNS lookup. Returns `endpoint()`, then each address of the host in the same form.
    QStringList lookUp() const;
};

} // namespace relaydeck
