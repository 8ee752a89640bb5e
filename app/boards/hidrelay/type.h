#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::hidrelay {

constexpr auto relaysKey = "relays"_L1;

BoardType boardType();

} // namespace relaydeck::hidrelay
