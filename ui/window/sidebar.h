#pragma once

#include <QListWidget>

namespace relaydeck {

class Backend;
class Board;

/// "Overview", "Automation" with the number of broken rules, then each board with its link state.
class Sidebar final : public QListWidget
{
    Q_OBJECT

public:
    Sidebar(Backend &backend, bool hasAutomation);

    bool showsAutomation() const { return currentItem() && currentItem() == m_automation; }
    void chooseAutomation() { setCurrentItem(m_automation); }
    /// Null for the overview and for automation.
    Board *currentBoard() const { return m_boards.value(currentRow()); }
    void choose(Board *board) { setCurrentRow(static_cast<int>(m_boards.indexOf(board))); }

signals:
    /// Null for the overview and for automation.
    void chosen(relaydeck::Board *board);

private:
    void refill();
    void add(Board *board);

    Backend &m_backend;
    /// One for each row.
    QList<Board *> m_boards{nullptr};
    QListWidgetItem *m_automation = nullptr;
    /// The id of the chosen board, which is chosen again when it has been made anew.
    QString m_wanted;
    QSet<QString> m_seen;
};

} // namespace relaydeck
