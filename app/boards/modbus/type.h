#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::modbus {

BoardType boardType();

} // namespace relaydeck::modbus
