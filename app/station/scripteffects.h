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
    /// The ids of all boards that it needs, and of those that must be read to check their locks.
    QSet<QString> boards{};
    QSet<QString> boardsWithLocks{};
    Outputs ons{};
    Outputs offs{};
    /// What is still on after its last line.
    Outputs leftOn{};
    /// For each output, the place of the last line that switches it off.
    std::map<std::pair<Bank, int>, qsizetype> lastOffs{};
    /// See `Step::mayStartALoad()` and `Executor::mayWait()`.
    bool mayStartALoad = false;
    bool mayWait = false;

    /// Both fail with the first line that no board could do, and send nothing. The second lets the
    /// station work on while it goes through a long script.
    static Result<ScriptEffects> of(const Script &script, const Executor &executor);
    static Task<Result<ScriptEffects>> inSlices(Script script, const Executor *executor);

    /// The outputs that it switches with no timer, and those of them that it only switches off.
    Outputs switched() const { return ons | offs; }
    Outputs leftOff() const { return offs - ons; }

private:
    void add(const Plan &plan, const Executor &executor);
};

/// Calls the visitor with the place and the plan of each line, until something fails. Lets the
/// event loop turn after every few hundred lines.
Task<Outcome> visitPlans(Script script, const Executor *executor,
                         std::function<Outcome(qsizetype, const Plan &)> visitor);

/// A long text is parsed on a worker.
Future<Result<Script>> parseScript(const QString &text, const Workspace &workspace,
                                   const QString &board);

} // namespace relaydeck
