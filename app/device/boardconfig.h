#pragma once

#include "app/device/setting.h"

namespace relaydeck {

/// How a user names a board, as typed.
struct BoardConfig {
    QString name{};
    QString type{};
    QString port{};
    /// 0 for the type's own speed.
    int baud = 0;
};

inline Setting baudSetting()
{
    return {.key = u"baud"_s, .label = Text::tr("Speed"), .minimum = 300, .maximum = 4'000'000};
}

/// The port of a built-in simulated board.
constexpr auto simulatedPort = "sim"_L1;

} // namespace relaydeck
