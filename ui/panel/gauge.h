#pragma once

#include "ui/panel/channeltile.h"

namespace relaydeck {

class Label;

/// An analog input: the value in the user's unit, an arc with its limits and, on a board's panel,
/// the trend of the last minutes.
class Gauge final : public ChannelTile
{
    Q_OBJECT

public:
    Gauge(PanelContext &context, const BoardAccess &board, const TileSpec &spec);
    QSize cells() const override { return {isCompact() ? 2 : 1, 1}; }

protected:
    void fillMenu(QMenu &menu, QMenu &setUp) override;
    void paintEvent(QPaintEvent *event) override;

private:
    void refresh();
    void drawDial(QPainter &painter, const QRectF &area) const;
    void drawTrend(QPainter &painter, const QRectF &area);

    Label *m_value;
    Label *m_band;
    /// Empty widgets that reserve the room in which the dial and the trend are painted.
    QWidget *m_dial;
    QWidget *m_trend;
    /// Runs only while the trend is not flat.
    Timer m_tick;
};

} // namespace relaydeck
