#include "ui/window/boardmenu.h"

#include "app/backend/backend.h"
#include "ui/dialogs/addboarddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/panel/boardaccess.h"
#include "ui/widgets/theme.h"

#include <QDialog>
#include <QVBoxLayout>

namespace relaydeck {

BoardMenu::BoardMenu(QWidget *parent, Backend &backend)
    : QMenu(tr("&Board"), parent), m_backend(backend)
{
    addBoardAction(Glyph::Refresh, tr("Read &everything again"), QKeySequence::Refresh,
                   [](const BoardAccess &board) { board.execute(command::Status{board.id()}); });
    addBoardAction(Glyph::Scene, tr("&Set all relays…"), {},
                   [parent](const BoardAccess &board) { askForAllRelays(parent, board); });
    addBoardAction(Glyph::Off, tr("All &off on this board"), {},
                   [](const BoardAccess &board) { board.execute(command::AllOff{board.id()}); });
    addBoardAction(Glyph::Play, tr("Run a s&cript…"), {},
                   [this](const BoardAccess &board) { openScript(board); });
    addSeparator();
    addBoardAction(Glyph::Find, tr("Browse the re&gisters…"), {},
                   [this, parent](const BoardAccess &board) {
                       auto *dialog = new AddBoardDialog(parent, m_backend, &board.model());
                       dialog->open();
                       dialog->browseRegisters();
                   });
    addBoardAction(Glyph::Edit, tr("C&hange the port or name…"), {},
                   [this, parent](const BoardAccess &board) {
                       (new AddBoardDialog(parent, m_backend, &board.model()))->open();
                   });
    addBoardAction(Glyph::Remove, tr("&Remove…"), {}, [parent](const BoardAccess &board) {
        confirmEdit(parent, board.backend(), edit::RemoveBoard{board.id()},
                    tr("Remove %1 from Relaydeck? Its relays stay as they are, except that offs "
                       "which are due go out now.")
                        .arg(board.name()),
                    tr("Remove"));
    });

    connect(&backend, &Backend::boardAdded, this, [this] { setBoard(m_chosen); });
    connect(&backend, &Backend::boardRemoved, this,
            [this](const Board *gone) { setBoard(gone == m_chosen ? nullptr : m_chosen); });
    setBoard(nullptr);
}

Board *BoardMenu::board() const
{
    const QList<Board *> boards = m_backend.boards();
    return !m_chosen && boards.size() == 1 ? boards.first() : m_chosen;
}

void BoardMenu::setBoard(Board *board)
{
    m_chosen = board;
    for (QAction *action : std::as_const(m_boardActions))
        action->setEnabled(this->board() != nullptr);
    // The last three change the workspace, of which a guest is no part.
    for (QAction *action : m_boardActions.last(3))
        action->setEnabled(this->board() && !this->board()->isGuest());
    const Setting *registers =
        this->board() ? this->board()->type().findOption(u"registers"_s) : nullptr;
    m_boardActions.last(3).first()->setVisible(
        registers && registers->appliesTo(this->board()->state().options().numbers));
}

void BoardMenu::addBoardAction(Glyph glyph, const QString &label, const QKeySequence &keys,
                               const std::function<void(const BoardAccess &)> &action)
{
    m_boardActions.append(addAction(menuIcon(glyph), label, keys, this,
                                    [this, action] { action(BoardAccess(m_backend, *board())); }));
}

void BoardMenu::openScript(const BoardAccess &board)
{
    auto *dialog = new QDialog(parentWidget());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Script for %1").arg(board.name()));
    (new QVBoxLayout(dialog))->addWidget(new ScriptPane(m_backend, {.board = board.id()}));
    dialog->resize(lines(32), lines(22));
    dialog->show();
}

} // namespace relaydeck
