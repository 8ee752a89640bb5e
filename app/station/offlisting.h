#pragma once

// Due offs as users see them.

#include "app/device/catalog.h"
#include "app/station/dueoffs.h"

namespace relaydeck {

/// With the relays' names where the catalog has them.
QList<ActivityInfo> listDueOffs(const DueOffs &offs, const Catalog &catalog);
/// Puts its countdown and its marks on one output.
void showDueOffs(Device &device, ChannelId id, const std::list<DueOffs::Entry> &entries);

} // namespace relaydeck
