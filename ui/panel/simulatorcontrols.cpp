#include "ui/panel/simulatorcontrols.h"

#include "app/backend/backend.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/label.h"
#include "ui/widgets/tilelayout.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPushButton>
#include <QSlider>

namespace relaydeck {

SimulatorControls::SimulatorControls(const BoardAccess &board) : m_board(board)
{
    auto *cable = new QPushButton;
    const auto showCable = [this, cable] {
        cable->setText(simulation().isPlugged ? tr("Pull the cable") : tr("Plug it back in"));
    };
    showCable();
    connect(&board.state(), &BoardState::conditionChanged, this, showCable);
    connect(cable, &QPushButton::clicked, this,
            [this] { control(simulation().isPlugged ? u"unplug"_s : u"replug"_s); });
    auto *power = new QPushButton(tr("Power-cycle"));
    connect(power, &QPushButton::clicked, this, [this] { control(u"power-cycle"_s); });

    auto *top = new FlowLayout;
    top->addWidget(new Label(tr("Simulator"), Tone::Plain, Label::Size::Strong));
    top->addWidget(new Label(tr("Do what you would do at the real board:"), Tone::Muted));
    top->addWidget(cable);
    top->addWidget(power);
    top->addWidget(makeFaultMenu());
    auto *column = bare<QVBoxLayout>(this);
    column->addLayout(top);
    column->addLayout(makeInputs());
    column->addLayout(makeSliders());
}

QLayout *SimulatorControls::makeSliders()
{
    constexpr int steps = 100;
    auto *tiles = new TileLayout(lines(13.5));
    const auto add = [&](const QString &name, const QString &line, double top, double start) {
        auto *slider = new QSlider(Qt::Horizontal);
        slider->setAccessibleName(tr("Simulated %1").arg(name));
        slider->setRange(0, steps);
        slider->setValue(qRound(start / top * steps));
        connect(slider, &QSlider::valueChanged, this,
                [=, this](int step) { control(u"%1 %2"_s.arg(line).arg(top * step / steps)); });
        auto *cell = new QWidget;
        auto *row = bare<QHBoxLayout>(cell);
        row->addWidget(new Label(name, Tone::Muted));
        row->addWidget(slider, 1);
        tiles->addWidget(cell);
    };
    const Firmware::Terminals terminals = simulation().terminals;
    for (int number = 1; number <= terminals.analogInputs; ++number)
        add(tr("Analog in %1").arg(number), u"analog %1"_s.arg(number), 10, 0);
    if (terminals.thermometers > 0)
        add(tr("Temperature"), u"temperature"_s, 100, 40);
    return tiles;
}

QLayout *SimulatorControls::makeInputs()
{
    auto *tiles = new TileLayout(lines(5));
    const Firmware::Terminals terminals = simulation().terminals;
    for (int number = 1; number <= terminals.buttons; ++number) {
        auto *button = new QPushButton(tr("Button %1").arg(number));
        connect(button, &QPushButton::pressed, this,
                [this, number] { control(u"press %1"_s.arg(number)); });
        connect(button, &QPushButton::released, this,
                [this, number] { control(u"release %1"_s.arg(number)); });
        tiles->addWidget(button);
    }
    for (int number = 1; number <= terminals.inputs; ++number) {
        auto *input = new QPushButton(tr("Input %1").arg(number));
        input->setCheckable(true);
        connect(input, &QPushButton::toggled, this, [this, number](bool on) {
            control(u"input %1 %2"_s.arg(number).arg(on ? u"on" : u"off"));
        });
        tiles->addWidget(input);
    }
    return tiles;
}

QWidget *SimulatorControls::makeFaultMenu()
{
    auto *button = new QPushButton(tr("Faults"));
    auto *menu = new QMenu(button);
    const QList<Fault> faults = simulation().faults;
    for (const Fault &fault : faults) {
        QAction *action = menu->addAction(u"%1: %2"_s.arg(fault.name, fault.help));
        action->setCheckable(true);
        connect(action, &QAction::triggered, this, [this, fault](bool on) {
            control(u"fault %1 %2"_s.arg(fault.name, on ? u"on" : u"off"));
        });
        connect(menu, &QMenu::aboutToShow, action, [this, action, fault] {
            action->setChecked(simulation().activeFaults.contains(fault.name));
        });
    }
    button->setMenu(menu);
    return button;
}

void SimulatorControls::control(const QString &line)
{
    m_board.backend().ask(request::ControlSimulator{m_board.id(), line});
}

} // namespace relaydeck
