#pragma once

// Due offs as users see them.

#include "app/device/catalog.h"
#include "app/station/dueoffs.h"

namespace relaydeck {

/// With the relays' names where the catalog has them.
QList<ActivityInfo> listDueOffs(const DueOffs &offs, const Catalog &catalog);
/// Puts countdowns and marks on the board's outputs.
void showDueOffs(Device &device, const std::list<DueOffs::Entry> &entries);

} // namespace relaydeck
