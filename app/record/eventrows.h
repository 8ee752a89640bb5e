#pragma once

// Events as rows of the history's table `events`.

#include "app/device/event.h"

#include <QVariant>

namespace relaydeck {

/// A row is the time, then these.
constexpr auto eventColumns = "board, kind, number, name, value, cause, detail"_L1;
/// The SQL condition for a row that is one of the Slicer's marks, and no event.
constexpr auto isMarkRow = "(kind = 'link' AND (board IS '' OR number > 0))"_L1;

/// Until it is inserted, the row also has the board's id.
QVariantList rowOf(const Event &event);
/// Its board is the label: see HistoryBoards.
Event eventOfRow(const QVariantList &row);

} // namespace relaydeck
