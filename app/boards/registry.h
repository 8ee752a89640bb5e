#pragma once

#include "app/device/boardtype.h"

namespace relaydeck {

/// Every board type that this build knows.
const QList<BoardType> &boardTypes();

Result<const BoardType *> findBoardType(const QString &id);

/// The type that this port can only be, going by its USB id; else null.
const BoardType *recognise(const PortInfo &port);

} // namespace relaydeck
