#pragma once

class QWidget;

namespace relaydeck {

class BoardAccess;

/// Edits a relay's lock, its question, its longest time on, and how its load is wired.
void editRelaySafety(QWidget *parent, const BoardAccess &board, int index);

} // namespace relaydeck
