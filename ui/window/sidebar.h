#pragma once

#include <QListWidget>

namespace relaydeck {

class BoardSet;
class Device;

/// "Overview", then each board with its link state.
class Sidebar final : public QListWidget
{
    Q_OBJECT

public:
    explicit Sidebar(BoardSet &boardSet);

    /// Null for the overview.
    Device *currentBoard() const { return m_boards.value(currentRow()); }
    void choose(Device *board) { setCurrentRow(static_cast<int>(m_boards.indexOf(board))); }

private:
    void add(Device *board);

    /// One for each row.
    QList<Device *> m_boards{nullptr};
};

} // namespace relaydeck
