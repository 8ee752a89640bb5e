#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

class QLineEdit;
class QSlider;

namespace relaydeck {

class Label;

/// An analog output: a slider and a number. While one value is on its way, only the newest waits.
class AnalogOutput final : public Card
{
    Q_OBJECT

public:
    AnalogOutput(const BoardAccess &board, int index);

private:
    void request(double volts);
    void sendWaiting();
    void refresh();

    BoardAccess m_board;
    ChannelId m_id;
    QSlider *m_slider;
    QLineEdit *m_number;
    Label *m_state;
    bool m_sending = false;
    std::optional<double> m_waiting;
};

} // namespace relaydeck
