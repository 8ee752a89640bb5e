#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

namespace relaydeck {

/// The lamp of a button or an input. A press too short to see stays lit long enough to be seen.
class InputLed : public QWidget
{
    Q_OBJECT

public:
    InputLed(const BoardAccess &board, int index, double scale);

    bool isLit() const { return m_lit; }

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    void refresh();

    BoardAccess m_board;
    ChannelId m_id;
    bool m_lit = false;
    Timer m_afterglow;
};

} // namespace relaydeck
