#include "ui/settings/actionscard.h"

#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"

#include <QGridLayout>
#include <QPushButton>

namespace relaydeck {

ActionsCard::ActionsCard(const BoardAccess &board) : m_board(board)
{
    auto *grid = bare<QGridLayout>(this);
    grid->setHorizontalSpacing(lines(0.8));
    grid->setColumnMinimumWidth(0, lines(9));
    grid->setColumnStretch(1, 1);
    grid->addWidget(new Label(tr("Actions"), Tone::Plain, Label::Size::Strong), 0, 0);
    for (const Action &action : board.device().actions()) {
        auto *button =
            new QPushButton(action.warning.isEmpty() ? action.label : action.label + u'…');
        connect(button, &QPushButton::clicked, this, [this, action] { perform(action); });
        const int row = grid->rowCount();
        grid->addWidget(button, row, 0);
        grid->addWidget(Label::paragraph(action.help), row, 1);
    }
}

void ActionsCard::perform(const Action &action)
{
    const auto go = [this, action] { m_board.execute(command::Perform{action.key, true}); };
    if (action.warning.isEmpty())
        go();
    else
        confirm(this, action.warning, action.label, go);
}

} // namespace relaydeck
