#pragma once

#include <QListWidget>

namespace relaydeck {

class Backend;
class Board;

/// "Overview", then each board with its link state.
class Sidebar final : public QListWidget
{
    Q_OBJECT

public:
    explicit Sidebar(Backend &backend);

    /// Null for the overview.
    Board *currentBoard() const { return m_boards.value(currentRow()); }
    void choose(Board *board) { setCurrentRow(static_cast<int>(m_boards.indexOf(board))); }

signals:
    /// Null for the overview.
    void chosen(relaydeck::Board *board);

private:
    void refill();
    void add(Board *board);

    Backend &m_backend;
    /// One for each row.
    QList<Board *> m_boards{nullptr};
    /// The id of the chosen board, which is chosen again when it has been made anew.
    QString m_wanted;
    QSet<QString> m_seen;
};

} // namespace relaydeck
