#pragma once

#include "app/device/boardtype.h"

#include <ranges>

namespace relaydeck {

/// Every board type that this build knows.
const QList<BoardType> &boardTypes();
inline auto wiredBoardTypes()
{
    return boardTypes() | std::views::filter(&BoardType::isWired);
}
Result<const BoardType *> findWiredType(const QString &id);

Result<const BoardType *> findBoardType(const QString &id);

/// The type that this port can only be, going by its USB id; else null.
const BoardType *recognise(const PortInfo &port);

} // namespace relaydeck
