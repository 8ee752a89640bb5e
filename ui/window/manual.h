#pragma once

class QWidget;

namespace relaydeck {

/// Shows the manual, which is part of the program, in a window beside the parent.
void openManual(QWidget *parent);

} // namespace relaydeck
