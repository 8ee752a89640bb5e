#pragma once

#include "app/device/boardtype.h"

#include <QDateTime>

namespace relaydeck {

constexpr auto keysOf(Direction /*any*/)
{
    using enum Direction;
    return std::to_array<Key<Direction>>({{ToBoard, "sent"}, {FromBoard, "received"}});
}

/// Bytes that were sent or received on a line, with the board type that can decode them.
struct Traffic {
    QDateTime time{};
    QString port{};
    const BoardType *type = nullptr;
    /// Empty if unknown, as it may be in a capture from can-utils.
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
