#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

namespace relaydeck {

/// The LEDs of the inputs that belong to no relay.
class InputStrip final : public Card
{
    Q_OBJECT

public:
    static bool isNeeded(const BoardState &state);
    explicit InputStrip(const BoardAccess &board);
};

} // namespace relaydeck
