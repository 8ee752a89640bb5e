#pragma once

#include "app/station/station.h"
#include "tests/fuzz/targets.h"
#include "tests/support/manualclock.h"

namespace relaydeck::fuzz {

/// Two simulated boards. Whatever an input names, no real port is ever opened.
struct Sandbox {
    Sandbox()
    {
        station.boards().ports().setOpenCheck(
            [](const QString &) { return Error::unreachable(u"Not while fuzzing."_s); });
        require(
            bool(station.store().replace({.boards = {{{u"Bench"_s, u"k8090"_s, simulatedPort}},
                                                     {{u"Rack"_s, u"bv4111"_s, simulatedPort}}}})),
            "the boards are added");
    }

    test::ManualClock clock{Instant(24h), test::ManualClock::Io::None};
    Station station{clock};
};

} // namespace relaydeck::fuzz
