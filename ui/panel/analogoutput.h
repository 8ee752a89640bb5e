#pragma once

#include "ui/panel/channeltile.h"

class QLineEdit;
class QSlider;

namespace relaydeck {

class Label;

/// An analog output: a slider and a number. While one value is on its way, only the newest waits.
class AnalogOutput final : public ChannelTile
{
    Q_OBJECT

public:
    AnalogOutput(PanelContext &context, const BoardAccess &board, int index);

    /// With room for the words that come and go beside its name.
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
