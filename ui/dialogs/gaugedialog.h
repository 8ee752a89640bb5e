#pragma once

#include "ui/panel/boardaccess.h"

class QWidget;

namespace relaydeck {

/// Asks what the ends of an analog input's range stand for, and for its warning and alarm bands.
void editGauge(QWidget *parent, const BoardAccess &board, ChannelId id);

} // namespace relaydeck
