#pragma once

#include "ui/panel/channeltile.h"

class QLineEdit;
class QSlider;

namespace relaydeck {

class Label;

/// An analog output: a slider and a number. While a write is in flight, only the newest value is
/// kept to be sent next.
class AnalogOutput final : public ChannelTile
{
    Q_OBJECT

public:
    AnalogOutput(PanelContext &context, const BoardAccess &board, const TileSpec &spec);

    QSize cells() const override { return {isCompact() ? 2 : 1, 1}; }
    /// With room for the status text beside the name.
    QSize sizeHint() const override { return ChannelTile::sizeHint() + QSize(zoomed(4), 0); }

private:
    void request(double level);
    void sendWaiting();
    void refresh();

    QSlider *m_slider;
    QLineEdit *m_number;
    Label *m_state;
    bool m_sending = false;
    std::optional<double> m_waiting;
};

} // namespace relaydeck
