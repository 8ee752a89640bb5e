#pragma once

#include "ui/widgets/icons.h"

#include <QMenu>

namespace relaydeck {

class BoardAccess;
class Board;
class Backend;

/// What can be done to a whole board.
class BoardMenu final : public QMenu
{
    Q_OBJECT

public:
    BoardMenu(QWidget *parent, Backend &backend);

    /// Null while the overview is shown: then the menu is about the only board, if there is one.
    void setBoard(Board *board);

private:
    Board *board() const;
    void addBoardAction(Glyph glyph, const QString &label, const QKeySequence &keys,
                        const std::function<void(const BoardAccess &)> &action);
    void openScript(const BoardAccess &board);

    Backend &m_backend;
    Board *m_chosen = nullptr;
    QList<QAction *> m_boardActions;
};

} // namespace relaydeck
