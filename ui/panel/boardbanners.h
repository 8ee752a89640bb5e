#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

namespace relaydeck {

class Banner;

/// What is wrong with a board: its link, its notices, and the last command that failed.
class BoardBanners final : public QWidget
{
    Q_OBJECT

public:
    explicit BoardBanners(const BoardAccess &board);

signals:
    void portChangeRequested();

private:
    void refresh();
    void showOutcome(const Outcome &outcome);

    BoardAccess m_board;
    Banner *m_trouble;
    Banner *m_notices;
    Banner *m_failure;
};

} // namespace relaydeck
