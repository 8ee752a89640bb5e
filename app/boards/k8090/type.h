#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::k8090 {

BoardType boardType();

} // namespace relaydeck::k8090
