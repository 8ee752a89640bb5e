#pragma once

#include "app/cli/invocation.h"

namespace relaydeck {

/// `history`: prints events, relay use, or the size and its limit, which it can also set.
Outcome runHistoryVerb(const Invocation &invocation);

} // namespace relaydeck
