#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::virtualswitches {

BoardType boardType();

} // namespace relaydeck::virtualswitches
