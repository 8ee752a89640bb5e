#pragma once

#include "app/device/setting.h"

namespace relaydeck {

class Clock;
class Link;

/// What a board type's scan works with. A scan must switch nothing.
struct ScanContext {
    Clock &clock;
    Link &link;
    OptionValues options;
    /// Reports progress, from 0 to 1.
    std::function<void(double)> progress;
    /// Reports a board: its connection options and a short description. The same board may be
    /// reported more than once.
    std::function<void(const OptionValues &, const QString &)> found;
};

} // namespace relaydeck
