#include "ui/window/navigator.h"

#include "ui/automation/automationpage.h"
#include "ui/charts/chartspage.h"
#include "ui/window/boardpage.h"
#include "ui/window/pages.h"
#include "ui/window/sidebar.h"

namespace relaydeck {

Navigator::Navigator(PanelContext &context, Sidebar &sidebar, Pages &pages)
    : QObject(&pages), m_context(context), m_sidebar(sidebar), m_pages(pages)
{
    connect(&sidebar, &Sidebar::chosen, this, [this](const Page &page) {
        // Else the stack would pass the focus to the new page's first switch.
        if (std::exchange(m_shown, page) != page
            && m_pages.isAncestorOf(m_pages.window()->focusWidget()))
            m_sidebar.setFocus();
        m_pages.showPage(page);
    });
    connect(&pages, &Pages::ownPageRequested, this,
            [this](int place) { m_sidebar.choose({Page::Kind::Own, nullptr, place}); });
    connect(&pages, &Pages::settingsRequested, this,
            [this](const Board *board) { showSettings(board->id()); });
    connect(&context, &PanelContext::itemRequested, this,
            [this](ItemKind kind, const QString &name) { showItem({kind, name}); });
    connect(&context, &PanelContext::boardRequested, this,
            [this](const QString &board, std::optional<ChannelId> channel) {
                channel ? showChannel(board, *channel) : showBoard(board);
            });
    connect(&context, &PanelContext::chartRequested, this, [this](const Chart &chart) {
        m_pages.chartsPage().showChart(chart);
        m_sidebar.choose({Page::Kind::Charts});
    });
    pages.showPage(m_shown = sidebar.page());
}

void Navigator::showBoard(const QString &board)
{
    m_sidebar.choose({Page::Kind::Board, m_context.backend().findBoard(board)});
}

void Navigator::showSettings(const QString &board)
{
    showBoard(board);
    if (Board *shown = m_sidebar.page().board)
        m_pages.pageOf(*shown).showSettings();
}

void Navigator::showChannel(const QString &board, ChannelId channel)
{
    showBoard(board);
    Board *shown = m_sidebar.page().board;
    if (!shown || channel.index >= shown->state().count(channel.kind))
        return;
    PanelLook look = m_context.look();
    look.showsHidden = look.showsHidden || shown->state().channel(channel).preferences.hidden;
    m_context.setLook(look);
    m_pages.pageOf(*shown).showChannel(channel);
}

void Navigator::showItem(const AutomationItem &item)
{
    m_sidebar.choose({Page::Kind::Automation});
    if (m_sidebar.page().kind == Page::Kind::Automation)
        m_pages.automationPage().showItem(item);
}

} // namespace relaydeck
