#pragma once

// The verbs that command no board. Each prints its own result.

#include "app/cli/invocation.h"

namespace relaydeck {

Outcome printPorts(const Invocation &invocation);
Outcome printDecoded(const Invocation &invocation);

} // namespace relaydeck
