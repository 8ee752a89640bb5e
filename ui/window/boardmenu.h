#pragma once

#include <QMenu>

namespace relaydeck {

class BoardAccess;
class Device;
class Executor;
class Station;

/// What can be done to a whole board.
class BoardMenu final : public QMenu
{
    Q_OBJECT

public:
    BoardMenu(QWidget *parent, Station &station);

    /// Null while the overview is shown: then the menu is about the only board, if there is one.
    void setBoard(Device *board);

signals:

    void failed(const QString &message);

private:
    Device *board() const;
    void addBoardAction(const QString &label, const QKeySequence &keys,
                        const std::function<void(const BoardAccess &)> &action);
    void openScript(const BoardAccess &board);
    void remove(const BoardAccess &board);

    Station &m_station;
    Executor &m_executor;
    Device *m_chosen = nullptr;
    QList<QAction *> m_boardActions;
};

} // namespace relaydeck
