#pragma once

#include "app/core/result.h"
#include "app/core/task.h"
#include "app/device/scancontext.h"

namespace relaydeck::modbus {

/// Finds the units on a line and suggests a dialect for each, by reads alone.
Task<Outcome> scan(ScanContext context);

} // namespace relaydeck::modbus
