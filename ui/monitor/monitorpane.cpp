#include "ui/monitor/monitorpane.h"

#include "ui/monitor/logmodel.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QHBoxLayout>
#include <QToolButton>

namespace relaydeck {

MonitorPane::MonitorPane() : m_tools(new QWidget), m_toolRow(bare<QHBoxLayout>(m_tools, 0.3))
{
    m_toolRow->addStretch();
}

void MonitorPane::addTool(QWidget *tool)
{
    m_toolRow->addWidget(tool);
}

QToolButton *MonitorPane::addButton(const QString &text, const std::function<void()> &action)
{
    auto *button = new QToolButton;
    button->setText(text);
    button->setAutoRaise(true);
    connect(button, &QToolButton::clicked, this, action);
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

void MonitorPane::addDroppedCount(const AbstractLogModel &model)
{
    auto *label = new Label({}, Tone::Muted, Label::Size::Small);
    addTool(label);
    connect(&model, &AbstractLogModel::flushed, label, [label, &model] {
        label->setText(model.droppedCount() == 0
                           ? QString()
                           : tr("%L1 older ones are no longer listed").arg(model.droppedCount()));
    });
}

} // namespace relaydeck
