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
    void begin(const Action &action);
    void askForArguments(const Action &action);
    void perform(const Action &action, const QStringList &arguments);

    BoardAccess m_board;
};

} // namespace relaydeck
