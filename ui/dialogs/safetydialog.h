#pragma once

class QWidget;

namespace relaydeck {

class BoardAccess;

/// Edits a relay's lock, "Ask before switching", longest time on, and how its load is wired.
void editRelaySafety(QWidget *parent, const BoardAccess &board, int index);

} // namespace relaydeck
