#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::serial {

constexpr auto relaysKey = "relays"_L1;
constexpr int lastAddress = 255;

BoardType boardType();

} // namespace relaydeck::serial
