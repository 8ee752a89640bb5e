#pragma once

#include "ui/panel/boardaccess.h"

class QWidget;

namespace relaydeck {

/// Asks what an analog input's 0 to 10 V stand for, and for its warning and alarm bands.
void editGauge(QWidget *parent, const BoardAccess &board, ChannelId id);

} // namespace relaydeck
