#pragma once

// What all the ways to switch a relay from the window have in common.

#include "app/backend/backend.h"

class QWidget;

namespace relaydeck {

/// Calls the handler at once or, if the user wants to be asked for any of these relays, once they
/// have agreed.
void askIfWanted(QWidget *parent, const Backend &backend, const ChannelList &relays,
                 const std::function<void()> &handler);

} // namespace relaydeck
