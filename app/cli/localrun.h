#pragma once

#include "app/backend/jobs/job.h"

namespace relaydeck {

class Station;

/// Does the job in this process, winds the boards up, and returns the exit code. It runs the
/// event loop meanwhile, and ends early on a POSIX signal.
int runLocally(Station &station, Device *board, const Job &job, bool json);

/// Prints a line of a job's output. False if that failed and the job should end: `watch` has no
/// other purpose, and a reader that leaves ends a job as it would any program, except `serve`.
bool printForJob(const Job &job, const QString &line);

} // namespace relaydeck
