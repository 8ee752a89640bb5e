#include "ui/window/topbar.h"

#include "ui/alarms/alarmbutton.h"
#include "ui/automation/automationbar.h"
#include "ui/widgets/dialogguard.h"
#include "ui/widgets/toolbutton.h"
#include "ui/window/alloffbutton.h"
#include "ui/window/selectionbar.h"

#include <QBoxLayout>
#include <QPainter>
#include <QStackedWidget>

namespace relaydeck {

TopBar::TopBar(PanelContext &context)
{
    auto *add = new QPushButton(ownIcon(Glyph::Add), tr("Add a board"));
    QToolButton *find = makeIconButton(Glyph::Find, tr("Find a channel or an action (Ctrl+K)"),
                                       this, [this] { emit findRequested(); });
    auto *off = new AllOffButton(context.backend());
    letThroughDialogs(*off);
    auto *alarms = new AlarmButton(context.backend());
    connect(alarms, &QPushButton::clicked, this, &TopBar::alarmsRequested);
    connect(add, &QPushButton::clicked, this, &TopBar::addBoardRequested);
    connect(off, &QPushButton::clicked, this, &TopBar::allOffRequested);

    auto *middle = new QStackedWidget;
    middle->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    if (context.showsWorkspace()) {
        auto *automation = new AutomationBar(context.backend());
        connect(automation, &AutomationBar::failed, &context, &PanelContext::failed);
        middle->addWidget(automation);
    } else {
        middle->addWidget(new QWidget);
    }
    middle->addWidget(new SelectionBar(context));
    connect(&context.selection(), &RelaySelection::changed, this, [middle, &context] {
        middle->setCurrentIndex(context.selection().count() > 0 ? 1 : 0);
    });

    auto *row = bare<QHBoxLayout>(this, 0.3);
    row->setContentsMargins(lines(0.5), lines(0.25), lines(0.5), lines(0.3));
    for (QWidget *widget : QList<QWidget *>{add, find, middle, alarms, off})
        row->addWidget(widget, widget == middle ? 1 : 0);
    row->insertSpacing(row->indexOf(off), lines(0.8));
    off->setMinimumSize(lines(7), lines(2));
}

void TopBar::paintEvent(QPaintEvent * /*event*/)
{
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    painter.fillRect(rect().adjusted(0, height() - 1, 0, 0), colorOf(Tone::Line, palette()));
}

} // namespace relaydeck
