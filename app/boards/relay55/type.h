#pragma once

#include "app/device/boardtype.h"

namespace relaydeck::relay55 {

constexpr auto relaysKey = "relays"_L1;
constexpr auto inputsKey = "inputs"_L1;
constexpr auto kindKey = "kind"_L1;

enum class Kind { Undecided = notKnown, Readable, OnlySetAll };

Setting addressOption();
BoardType boardType();

} // namespace relaydeck::relay55
