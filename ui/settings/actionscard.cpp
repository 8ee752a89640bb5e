#include "ui/settings/actionscard.h"

#include "ui/dialogs/formdialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/tabledialog.h"
#include "ui/settings/valuesform.h"
#include "ui/widgets/label.h"

#include <QFormLayout>
#include <QGridLayout>
#include <QPushButton>
#include <QTableWidget>

namespace relaydeck {

ActionsCard::ActionsCard(const BoardAccess &board) : m_board(board)
{
    auto *grid = bare<QGridLayout>(this);
    grid->setHorizontalSpacing(lines(0.8));
    grid->setColumnMinimumWidth(0, lines(9));
    grid->setColumnStretch(1, 1);
    grid->addWidget(new Label(tr("Actions"), Tone::Plain, Label::Size::Strong), 0, 0);
    for (const Action &action : board.model().actions()) {
        auto *button = new QPushButton(action.warning.isEmpty() && action.arguments.isEmpty()
                                           ? action.label
                                           : action.label + u'…');
        connect(button, &QPushButton::clicked, this, [this, action] { begin(action); });
        const int row = grid->rowCount();
        grid->addWidget(button, row, 0);
        grid->addWidget(Label::paragraph(action.help), row, 1);
    }
}

void ActionsCard::begin(const Action &action)
{
    if (!action.arguments.isEmpty())
        askForArguments(action);
    else if (action.warning.isEmpty())
        perform(action, {});
    else
        confirm(this, action.warning, action.label, [this, action] { perform(action, {}); });
}

void ActionsCard::askForArguments(const Action &action)
{
    auto *dialog = new FormDialog(this, action.label, action.label);
    dialog->form().addRow(
        Label::paragraph((action.help + u' ' + action.warning).trimmed(), Tone::Plain));
    auto *values = new ValuesForm(*dialog);
    values->setSettings(action.arguments);
    dialog->setAction([this, action, values] {
        QStringList arguments;
        for (const Setting &argument : action.arguments)
            arguments.append(values->texts().value(argument.key));
        const Promise<Outcome> checked;
        m_board.backend()
            .ask(request::Prepare{command::Perform{action.key, true, arguments, m_board.id()}})
            .then(values, [this, action, arguments, checked](const Result<Preparation> &prepared) {
                if (prepared)
                    perform(action, arguments);
                checked.finish(prepared ? Outcome(Done()) : prepared.error());
            });
        return checked.future();
    });
    dialog->open();
}

void ActionsCard::perform(const Action &action, const QStringList &arguments)
{
    m_board.execute(command::Perform{action.key, true, arguments, m_board.id()})
        .then(this, [this, action](const Outcome &outcome) {
            if (outcome && !outcome->table.isEmpty())
                showSheet(this, action.label, {makeTable(action.label, outcome->table)});
        });
}

} // namespace relaydeck
