#pragma once

namespace relaydeck {

/// Call it first in `main()`. A write past the file-size limit then fails instead of killing the
/// program, and no port or file can take the number of a closed standard stream and get its text.
void prepareProcess();

/// Whether a process of any user has this id.
bool processExists(long long id);

} // namespace relaydeck
