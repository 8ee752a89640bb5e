#pragma once

#include <QMenu>

namespace relaydeck {

class BoardAccess;
class Device;
class Executor;

/// What can be done to a whole board.
class BoardMenu final : public QMenu
{
    Q_OBJECT

public:
    BoardMenu(QWidget *parent, Executor &executor);

    /// Null while the overview is shown: then the menu is about the only board, if there is one.
    void setBoard(Device *board);

signals:
    /// A board was removed, but something went wrong on the way.
    void failed(const QString &message);

private:
    Device *board() const;
    void addBoardAction(const QString &label, const QKeySequence &keys,
                        const std::function<void(const BoardAccess &)> &action);
    void openScript(const BoardAccess &board);
    void remove(const BoardAccess &board);

    Executor &m_executor;
    Device *m_chosen = nullptr;
    QList<QAction *> m_boardActions;
};

} // namespace relaydeck
