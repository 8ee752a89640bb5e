#pragma once

#include "app/record/historystore.h"

class QWidget;

namespace relaydeck {

/// The relays that have been used, by their time on.
void openRelayUse(QWidget *parent, QList<RelayUse> use);

} // namespace relaydeck
