#pragma once

// The history's table `clock`, which knows when the wall clock was set, and until when the boards
// were watched. What writes needs an open transaction.

#include "app/record/historydatabase.h"
#include "app/record/historyspool.h"

namespace relaydeck {

/// Call it before a batch is inserted. A step of the clock since the one before then adds no time
/// on, neither to the totals nor to a chart.
Outcome followClock(HistoryDatabase &database, const HistoryBatch &batch);

/// Marks that the last program has watched no further, in case it was killed.
Outcome markStop(HistoryDatabase &database);

Result<qint64> watchedUntil(HistoryDatabase &database);

} // namespace relaydeck
