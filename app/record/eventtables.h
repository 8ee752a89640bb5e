#pragma once

// Events and relay use as tables, for the command line and for exports.

#include "app/record/historystore.h"

namespace relaydeck {

QString csvHeader();
/// Text that a spreadsheet would take for a formula gets an apostrophe in front.
QString csvLine(const Event &event);

/// With a row of headings.
QList<QStringList> relayUseTable(const QList<RelayUse> &use);

} // namespace relaydeck
