#pragma once

#include "ui/widgets/card.h"

namespace relaydeck {

class Simulator;

/// The hands on a simulated board: its buttons, its inputs, its cable and its faults.
class SimulatorControls final : public Card
{
    Q_OBJECT

public:
    explicit SimulatorControls(Simulator &simulator);

private:
    QLayout *makeInputs();
    QLayout *makeSliders();
    QWidget *makeFaultMenu();
    void control(const QString &line);

    Simulator &m_simulator;
};

} // namespace relaydeck
