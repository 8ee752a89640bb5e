#pragma once

#include "app/command/script.h"
#include "app/station/executor.h"

namespace relaydeck {

/// What each line of a script would do to the outputs.
struct ScriptEffects {
    struct Line {
        /// With no timer. A pulse ends by itself, and is neither an on nor an off here.
        Outputs ons{};
        Outputs offs{};
        /// Pulsed or toggled: if the script has switched such a relay on, this line ends that.
        Outputs endings{};
        /// It switches off at once, and does nothing else.
        bool isPlainOff = false;
    };

    QList<Line> lines{};
    /// The ids of all boards that it needs.
    QSet<QString> boards{};
    /// See `Step::mayStartALoad()`.
    bool mayStartALoad = false;

    /// Fails with the first line that no board could do. Sends nothing.
    static Result<ScriptEffects> of(const Script &script, const Executor &executor);

    /// The outputs that it switches with no timer, and those of them that it only switches off.
    Outputs switched() const;
    Outputs leftOff() const;
};

/// Calls the visitor with the place and the plan of each line, until something fails.
Outcome visitPlans(const Script &script, const Executor &executor,
                   const std::function<Outcome(qsizetype, const Plan &)> &visitor);

} // namespace relaydeck
