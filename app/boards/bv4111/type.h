#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::bv4111 {

BoardType boardType();

} // namespace relaydeck::bv4111
