#pragma once

// Each asks for a file, writes it on a worker, and tells the user how that has ended.

#include "ui/charts/chartview.h"

namespace relaydeck {

void exportPicture(PanelContext &context, ChartView &view);
/// A column for each channel.
void exportValues(PanelContext &context, ChartView &view);
/// The time on of each relay and input, for the whole days of this span.
void exportDays(PanelContext &context, ChartView &view, TimeSpan days);

} // namespace relaydeck
