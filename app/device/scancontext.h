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
    /// From 0 to 1.
    std::function<void(double)> progress;
    /// The options that reach a board, and a few words on it. It may be told twice.
    std::function<void(const OptionValues &, const QString &)> found;
};

} // namespace relaydeck
