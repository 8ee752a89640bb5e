#pragma once

#include "app/job/job.h"

namespace relaydeck {

class Station;

/// Does the job in this process, winds the boards up, and returns the exit code. It runs the
/// event loop meanwhile, and ends early on a POSIX signal.
int runLocally(Station &station, Device *board, const Job &job, bool json);

} // namespace relaydeck
