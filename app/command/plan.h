#pragma once

#include "app/command/executor.h"

namespace relaydeck {

/// What a command asks of one board.
struct Step {
    Device *device;
    std::function<Reply()> run;
};

using Plan = QList<Step>;

/// Resolves a command's names and checks its values against what the boards declare.
Result<Plan> planCommand(const Command &command, const Deck &deck, const Origin &origin);

} // namespace relaydeck
