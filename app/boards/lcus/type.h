#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::lcus {

constexpr auto relaysKey = "relays"_L1;
constexpr auto kindKey = "kind"_L1;

BoardType boardType();

} // namespace relaydeck::lcus
