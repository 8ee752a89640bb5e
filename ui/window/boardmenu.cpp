#include "ui/window/boardmenu.h"

#include "app/station/station.h"
#include "ui/dialogs/addboarddialog.h"
#include "ui/dialogs/questions.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/panel/boardaccess.h"
#include "ui/widgets/theme.h"

#include <QDialog>
#include <QVBoxLayout>

namespace relaydeck {

BoardMenu::BoardMenu(QWidget *parent, Station &station)
    : QMenu(tr("&Board"), parent), m_station(station), m_executor(station.executor())
{
    addBoardAction(tr("Read &everything again"), QKeySequence::Refresh,
                   [](const BoardAccess &board) { board.execute(command::Status()); });
    addBoardAction(tr("&Set all relays…"), {},
                   [parent](const BoardAccess &board) { askForAllRelays(parent, board); });
    addBoardAction(tr("All &off on this board"), {},
                   [](const BoardAccess &board) { board.execute(command::AllOff()); });
    addBoardAction(tr("Run a s&cript…"), {},
                   [this](const BoardAccess &board) { openScript(board); });
    addSeparator();
    addBoardAction(tr("C&hange the port or name…"), {}, [this, parent](const BoardAccess &board) {
        (new AddBoardDialog(parent, m_station, &board.device()))->open();
    });
    addBoardAction(tr("&Remove…"), {}, [this](const BoardAccess &board) { remove(board); });

    connect(&station.boardSet(), &BoardSet::added, this, [this] { setBoard(m_chosen); });
    connect(&station.boardSet(), &BoardSet::removed, this,
            [this](const Device *gone) { setBoard(gone == m_chosen ? nullptr : m_chosen); });
    setBoard(nullptr);
}

Device *BoardMenu::board() const
{
    const QList<Device *> boards = m_executor.boardSet().devices();
    return !m_chosen && boards.size() == 1 ? boards.first() : m_chosen;
}

void BoardMenu::setBoard(Device *board)
{
    m_chosen = board;
    for (QAction *action : std::as_const(m_boardActions))
        action->setEnabled(this->board() != nullptr);
}

void BoardMenu::addBoardAction(const QString &label, const QKeySequence &keys,
                               const std::function<void(const BoardAccess &)> &action)
{
    m_boardActions.append(addAction(label, keys, this,
                                    [this, action] { action(BoardAccess(m_executor, *board())); }));
}

void BoardMenu::openScript(const BoardAccess &board)
{
    auto *dialog = new QDialog(parentWidget());
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(tr("Script for %1").arg(board.device().name()));
    (new QVBoxLayout(dialog))->addWidget(new ScriptPane(m_executor, board.origin()));
    connect(&m_executor.boardSet(), &BoardSet::removed, dialog,
            [dialog, board](const Device *gone) {
                if (gone == &board.device())
                    delete dialog;
            });
    dialog->resize(lines(32), lines(22));
    dialog->show();
}

void BoardMenu::remove(const BoardAccess &board)
{
    confirm(parentWidget(),
            tr("Remove %1 from Relaydeck? Its relays stay as they are, except that a pulse timed "
               "by the computer ends now.")
                .arg(board.device().name()),
            tr("Remove"), [this, name = board.device().name()] {
                if (const Outcome removed = m_station.workspace().removeBoard(name); !removed)
                    emit failed(removed.error().message);
            });
}

} // namespace relaydeck
