#pragma once

#include "app/record/historydatabase.h"
#include "app/record/historyspool.h"

namespace relaydeck {

/// Adds a batch's switching to the table `relay_use`, which outlives the limits of age and size.
/// Needs an open transaction.
Outcome countRelayUse(HistoryDatabase &database, const HistoryBatch &batch);

/// Visits each relay's board, number, name, operations and milliseconds on. A relay that is still
/// on counts up to `watchedUntil()`.
Outcome visitRelayUse(HistoryDatabase &database,
                      const std::function<bool(const QVariantList &row)> &visitor);

} // namespace relaydeck
