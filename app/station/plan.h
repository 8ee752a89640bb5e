#pragma once

#include "app/station/executor.h"

namespace relaydeck {

/// What a command asks of one board.
struct Step {
    Device *device;
    /// None for a board that a scene will need.
    std::function<Reply()> run{};
    std::optional<RelayOrder> order{};
};

using Plan = QList<Step>;

/// Resolves a command's names and checks its values against what the boards declare.
Result<Plan> planCommand(const Command &command, Executor &executor, const Origin &origin);

} // namespace relaydeck
