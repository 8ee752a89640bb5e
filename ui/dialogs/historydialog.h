#pragma once

class QWidget;

namespace relaydeck {

class Station;

/// Shows the history's size, and lets the user limit its age and its size.
void askForHistoryLimits(QWidget *parent, Station &station);

} // namespace relaydeck
