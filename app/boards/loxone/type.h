#pragma once

#include "app/device/boardtype.h"
#include "protocols/loxone/messages.h"

namespace relaydeck::loxone {

BoardType boardType(Type type);

} // namespace relaydeck::loxone
