#pragma once

#include "app/backend/jobs/job.h"

namespace relaydeck {

class Station;

/// Has the job done by the program that holds its port or, if there is none, does it here. Waits
/// its turn behind short callers, for a bounded time. Returns the exit code.
Result<int> dispatch(Station &station, Device *board, const Request &request, const Job &job,
                     Assumption assumption);

} // namespace relaydeck
