#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

namespace relaydeck {

/// Controls for a simulated board's hardware: its buttons, its inputs, its cable and its faults.
class SimulatorControls final : public Card
{
    Q_OBJECT

public:
    explicit SimulatorControls(const BoardAccess &board);

private:
    Simulation simulation() const { return m_board.traits().simulation.value_or(Simulation()); }
    QLayout *makeInputs();
    QLayout *makeSliders();
    QWidget *makeFaultMenu();
    void control(const QString &line);

    BoardAccess m_board;
};

} // namespace relaydeck
