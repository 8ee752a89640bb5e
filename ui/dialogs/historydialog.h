#pragma once

class QWidget;

namespace relaydeck {

class Backend;

/// Shows the history's size, and lets the user limit its age and its size.
void askForHistoryLimits(QWidget *parent, Backend &backend);

} // namespace relaydeck
