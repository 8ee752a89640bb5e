#pragma once

#include "app/boards/boardset.h"
#include "app/station/order.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// What a command asks of one board: an order for its relays, or another operation.
struct Step {
    /// Whose relays the operation may switch as a side effect.
    enum class Reach {
        Nobody,
        Board,
        InvertsBoard, ///< it may switch them on, and have them read as off
        Line,
        RawFrame,
    };

    Device *device = nullptr;
    std::optional<RelayRequest> relays{};
    Operation operation{};
    Reach reach = Reach::Nobody;
    /// Tells the user what the operation will do to those relays.
    QString warning{};
    /// The user has not agreed to the warning, so the step is refused if a relay is on.
    bool needsRelaysOff = false;
    /// A note for the user, shown if the step succeeds.
    QString note{};

    /// The outputs that the step switches on, with or without a timer. A toggle counts as an on.
    RelayMask ons(ChannelKind kind) const;
    RelayMask offs(ChannelKind kind) const;
    /// Whether it may leave a load running that was not, as far as its bytes can be foreseen.
    bool mayStartALoad() const;
};
using Plan = QList<Step>;

/// Finds a command's boards, and checks its values against what they declare. Opens no port.
Result<Plan> planCommand(const Command &command, const BoardSet &boards,
                         const Workspace &workspace);

} // namespace relaydeck
