#pragma once

#include "app/workspace/blind.h"

class QWidget;

namespace relaydeck {

class Backend;

/// A blind without a name is a new one. The handler gets it as it was stored.
void editBlind(QWidget *parent, Backend &backend, const Blind &blind,
               const std::function<void(const Blind &)> &handler = {});

} // namespace relaydeck
