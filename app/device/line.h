#pragma once

#include "app/link/link.h"

namespace relaydeck {

class Simulator;

/// A link, and the protocol that is spoken on it. It lives as long as a board or a scan uses it.
struct Line {
    QString protocol{};
    bool listenOnly = false;
    /// The simulator behind the link, if the port is `sim`.
    std::shared_ptr<Simulator> simulator{};
    std::unique_ptr<Link> link{};
    /// See `lineKeyOf()`. Empty for a simulated board, which has a line of its own.
    QString key{};

    bool isSamePortAs(const Line &other) const
    {
        return this == &other || (!key.isEmpty() && key == other.key);
    }
};

} // namespace relaydeck
