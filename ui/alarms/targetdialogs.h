#pragma once

#include "app/backend/backend.h"

class QWidget;

namespace relaydeck {

void openTargetDialog(QWidget *parent, Backend &backend);
void openHeartbeatDialog(QWidget *parent, Backend &backend, const Heartbeat &stored);

} // namespace relaydeck
