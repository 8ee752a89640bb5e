#pragma once

#include "app/device/boardtype.h"

#include <QDateTime>

namespace relaydeck {

/// Bytes that passed on a line, and what it takes to read them.
struct Traffic {
    QDateTime time{};
    QString port{};
    const BoardType *type = nullptr;
    /// A capture from can-utils may not say.
    std::optional<Direction> direction{};
    Chunk chunk{};

    /// The port or, for a simulated board, its type.
    QString lineName() const;
    /// In hex; a CAN frame as can-utils write it.
    QString bytesText() const;
    Description describe() const;
    /// "sent" or "received"
    QString directionKey() const;
};

} // namespace relaydeck
