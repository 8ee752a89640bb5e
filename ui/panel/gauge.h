#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

namespace relaydeck {

/// An analog input: an arc with ticks, the value in the user's unit, and the extremes seen.
class Gauge final : public Card
{
    Q_OBJECT

public:
    Gauge(const BoardAccess &board, int index);

    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent *event) override;

private:
    const Channel &channel() const { return m_board.state().channel(m_id); }
    QString valueText() const;
    void editScale();

    BoardAccess m_board;
    ChannelId m_id;
};

} // namespace relaydeck
