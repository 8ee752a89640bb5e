#include "ui/monitor/monitorpane.h"

#include "ui/widgets/flowlayout.h"
#include "ui/widgets/toolbutton.h"

namespace relaydeck {

MonitorPane::MonitorPane() : m_tools(new QWidget)
{
    m_tools->setLayout(new FlowLayout(Qt::AlignRight));
}

void MonitorPane::addTool(QWidget *tool)
{
    m_tools->layout()->addWidget(tool);
}

void MonitorPane::setVisible(bool isVisible)
{
    if (isVisible)
        ensureBuilt();
    QWidget::setVisible(isVisible);
}

void MonitorPane::ensureBuilt()
{
    if (!std::exchange(m_isBuilt, true))
        build();
}

void MonitorPane::tell(const Outcome &outcome)
{
    if (outcome)
        emit noted(outcome->note);
    else
        emit failed(outcome.error().message);
}

QToolButton *MonitorPane::addButton(const QString &text, const std::function<void()> &action)
{
    QToolButton *button = makeToolButton(text, this, action);
    addTool(button);
    return button;
}

QToolButton *MonitorPane::addToggle(const QString &text, const std::function<void(bool)> &action)
{
    QToolButton *button = addButton(text, [] {});
    button->setCheckable(true);
    connect(button, &QToolButton::toggled, this, action);
    return button;
}

void MonitorPane::addPauseButton(const std::function<void(bool)> &action)
{
    QToolButton *button = makeIconButton(Glyph::Pause, tr("Pause"), this, [] {});
    button->setCheckable(true);
    connect(button, &QToolButton::toggled, this, action);
    addTool(button);
}

} // namespace relaydeck
