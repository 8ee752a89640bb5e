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
    column->addLayout(makeSliders());
    column->addLayout(makeInputs());
}

QLayout *SimulatorControls::makeSliders()
{
    constexpr int steps = 100;
    auto *tiles = new TileLayout(lines(12));
    const auto add = [&](ChannelId id, const QString &line, const std::function<Range()> &range) {
        auto *slider = new QSlider(Qt::Horizontal);
        auto *name = new Label({}, Tone::Muted);
        slider->setRange(0, steps);
        connect(slider, &QSlider::valueChanged, this, [=, this](int step) {
            control(u"%1 %2"_s.arg(line).arg(range().at(double(step) / steps), 0, 'f',
                                             range().digits()));
        });
        m_board.follow(id, slider, [=, this] {
            const Channel &input = m_board.state().channel(id);
            name->setText(input.name);
            slider->setAccessibleName(tr("Simulated %1").arg(input.name));
            if (const QSignalBlocker notAMove(slider);
                !slider->isSliderDown() && !slider->hasFocus())
                slider->setValue(qRound(range().shareOf(input.value) * steps));
        });
        auto *cell = new QWidget;
        auto *row = bare<QHBoxLayout>(cell);
        row->addWidget(name);
        row->addWidget(slider, 1);
        tiles->addWidget(cell);
    };
    for (int index = 0; index < m_board.state().count(ChannelKind::AnalogInput); ++index)
        add({ChannelKind::AnalogInput, index}, u"analog %1"_s.arg(numberOf(index)), [this, index] {
            return m_board.state().channel({ChannelKind::AnalogInput, index}).range;
        });
    if (m_board.state().count(ChannelKind::Temperature) > 0)
        add({ChannelKind::Temperature, 0}, u"temperature"_s, [] { return Range{0, 100}; });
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
        if (const ChannelId id = ChannelId::input(indexOf(number));
            id.index < m_board.state().count(id.kind))
            m_board.follow(id, input, [this, input, id] {
                input->setText(withoutMnemonic(m_board.state().channel(id).name));
            });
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
