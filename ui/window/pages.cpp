#include "ui/window/pages.h"

#include "ui/alarms/alarmspage.h"
#include "ui/automation/automationpage.h"
#include "ui/charts/chartspage.h"
#include "ui/pages/pageview.h"
#include "ui/window/overviewpage.h"
#include "ui/window/startpage.h"

namespace relaydeck {

Pages::Pages(PanelContext &context)
    : m_context(context),
      m_start(new StartPage(context.backend())),
      m_overview(new OverviewPage(context))
{
    addWidget(m_start);
    addWidget(m_overview);
    connect(
        &context.backend(), &Backend::workspaceChanged, this,
        [this] {
            if (currentWidget() == m_start || currentWidget() == m_overview)
                showPage({});
        },
        Qt::QueuedConnection);
    connect(&context.backend(), &Backend::boardRemoved, this, &Pages::remove);
    connect(m_overview, &OverviewPage::settingsRequested, this, &Pages::settingsRequested);
    connect(this, &QStackedWidget::currentChanged, this, &Pages::announceView);
}

void Pages::remove(Board *board)
{
    const std::unique_ptr<BoardPage> page(m_pages.take(board));
    if (page && m_context.backend().workspace().findBoard(board->id()))
        m_formerStates.insert(board->id(), page->state());
}

BoardPage &Pages::pageOf(Board &board)
{
    BoardPage *&page = m_pages[&board];
    if (!page) {
        addWidget(page = new BoardPage(m_context, BoardAccess(m_context.backend(), board)));
        if (m_formerStates.contains(board.id()))
            page->restore(m_formerStates.take(board.id()));
        connect(page, &BoardPage::tabChanged, this, &Pages::announceView);
    }
    return *page;
}

AutomationPage &Pages::automationPage()
{
    if (!m_automation) {
        addWidget(m_automation = new AutomationPage(m_context.backend()));
        connect(m_automation, &AutomationPage::failed, &m_context, &PanelContext::failed);
    }
    return *m_automation;
}

ChartsPage &Pages::chartsPage()
{
    if (!m_charts)
        addWidget(m_charts = new ChartsPage(m_context));
    return *m_charts;
}

QString Pages::unsavedWork() const
{
    return m_automation ? m_automation->unsavedWork() : QString();
}

void Pages::showPage(const Page &page)
{
    const Backend &backend = m_context.backend();
    switch (page.kind) {
    case Page::Kind::Own:
        if (!m_own) {
            addWidget(m_own = new PageView(m_context));
            connect(m_own, &PageView::pageRequested, this, &Pages::ownPageRequested);
            connect(m_own, &PageView::wallRequested, this, &Pages::wallRequested);
        }
        m_own->showPage(page.place);
        return setCurrentWidget(m_own);
    case Page::Kind::Automation:
        return setCurrentWidget(&automationPage());
    case Page::Kind::Charts:
        return setCurrentWidget(&chartsPage());
    case Page::Kind::Alarms:
        if (!m_alarms)
            addWidget(m_alarms = new AlarmsPage(m_context));
        return setCurrentWidget(m_alarms);
    case Page::Kind::Board:
        return setCurrentWidget(&pageOf(*page.board));
    case Page::Kind::Overview:
        // A board of the workspace is away for a moment while it is connected anew.
        setCurrentWidget(backend.boards().isEmpty() && backend.workspace().config().boards.isEmpty()
                             ? static_cast<QWidget *>(m_start)
                             : m_overview);
        m_overview->complete();
    }
}

void Pages::announceView()
{
    m_context.selection().clear(); // Relays that are out of sight must not be switched.
    const auto *page = qobject_cast<BoardPage *>(currentWidget());
    emit viewChanged(page ? page->showsSettings()
                          : currentWidget() == m_automation || currentWidget() == m_charts
                                || currentWidget() == m_own);
}

} // namespace relaydeck
