#pragma once

// The verbs that command no board. Each prints its own result.

#include "app/cli/invocation.h"
#include "app/link/ports.h"

namespace relaydeck {

QString portsOutput(const QList<PortInfo> &ports, bool json);

Outcome printPorts(const Invocation &invocation);
Outcome printDecoded(const Invocation &invocation);

} // namespace relaydeck
