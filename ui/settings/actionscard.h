#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

namespace relaydeck {

/// A button for each action that a board declares. One with a warning asks first.
class ActionsCard final : public Card
{
    Q_OBJECT

public:
    explicit ActionsCard(const BoardAccess &board);

private:
    void perform(const Action &action);

    BoardAccess m_board;
};

} // namespace relaydeck
