#include "ui/window/boardpage.h"

#include "ui/panel/boardheader.h"
#include "ui/panel/boardpanel.h"
#include "ui/panel/simulatorcontrols.h"
#include "ui/settings/settingspage.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QStackedWidget>
#include <QTabBar>

namespace relaydeck {

BoardPage::BoardPage(const BoardAccess &board, QWidget *banners) : m_tabs(new QTabBar)
{
    m_tabs->addTab(tr("Panel"));
    m_tabs->addTab(tr("Settings"));
    m_tabs->setAccessibleName(tr("Views of %1").arg(board.name()));
    m_tabs->setUsesScrollButtons(false);
    auto *header = new BoardHeader(board);
    header->append(m_tabs);
    auto *top = bare<QVBoxLayout>(nullptr, 0.3);
    top->setContentsMargins(lines(1), lines(0.6), lines(1), 0);
    top->addWidget(header);
    top->addWidget(banners);

    auto *panel = new BoardPanel(board);
    panel->enableNumberKeys();
    auto *live = bare<QVBoxLayout>(nullptr, 1);
    live->addWidget(panel);
    if (board.model().isSimulated())
        live->addWidget(new SimulatorControls(board));
    auto *stack = new QStackedWidget;
    stack->addWidget(scrollingPage(live));

    auto *column = bare<QVBoxLayout>(this, 0);
    column->addLayout(top);
    column->addWidget(stack, 1);
    connect(m_tabs, &QTabBar::currentChanged, stack, [stack, board](int index) {
        if (index == stack->count())
            stack->addWidget(new SettingsPage(board));
        stack->setCurrentIndex(index);
    });
}

void BoardPage::showSettings()
{
    m_tabs->setCurrentIndex(1);
}

} // namespace relaydeck
