#include "ui/window/pages.h"

#include "ui/automation/automationpage.h"
#include "ui/panel/boardheader.h"
#include "ui/panel/boardpanel.h"
#include "ui/widgets/toolbutton.h"
#include "ui/window/favouritespage.h"
#include "ui/window/startpage.h"

#include <QBoxLayout>
#include <QScrollArea>

namespace relaydeck {

Pages::Pages(PanelContext &context)
    : m_context(context),
      m_start(new StartPage(context.backend())),
      m_sectionColumn(bare<QVBoxLayout>()),
      m_overview(scrollingPage(m_sectionColumn))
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
    connect(&context, &PanelContext::lookChanged, this, [this] {
        qDeleteAll(std::exchange(m_sections, {}));
        completeOverview();
    });
    connect(this, &QStackedWidget::currentChanged, this, &Pages::announceView);
}

void Pages::showEvent(QShowEvent *event)
{
    completeOverview();
    QStackedWidget::showEvent(event);
}

void Pages::completeOverview()
{
    m_sectionColumn->setSpacing(lines(m_context.look().density == Density::Compact ? 0.1 : 0.7));
    for (int place = 0; Board * board : m_context.backend().boards()) {
        if (currentWidget() == m_overview && !m_sections.contains(board))
            addSection(board, place);
        ++place;
    }
}

void Pages::addSection(Board *board, int place)
{
    const BoardAccess access(m_context.backend(), *board);
    QToolButton *settings =
        makeToolButton(tr("Settings"), this, [this, board] { emit settingsRequested(board); });
    settings->setIcon(ownIcon(Glyph::Settings));
    settings->setAccessibleName(tr("Settings of %1").arg(board->name()));

    auto *section = new QWidget;
    auto *column =
        bare<QVBoxLayout>(section, m_context.look().density == Density::Compact ? 0 : 0.2);
    column->addWidget(new BoardHeader(m_context, access, settings, false));
    column->addWidget(new BoardPanel(m_context, access, false));
    m_sectionColumn->insertWidget(std::min(place, m_sectionColumn->count()), section);
    m_sections.insert(board, section);
}

void Pages::remove(Board *board)
{
    delete m_sections.take(board);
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

QString Pages::unsavedWork() const
{
    return m_automation ? m_automation->unsavedWork() : QString();
}

void Pages::showPage(const Page &page)
{
    const Backend &backend = m_context.backend();
    switch (page.kind) {
    case Page::Kind::Favourites:
        if (!m_favourites)
            addWidget(m_favourites = new FavouritesPage(m_context));
        return setCurrentWidget(m_favourites);
    case Page::Kind::Automation:
        return setCurrentWidget(&automationPage());
    case Page::Kind::Board:
        return setCurrentWidget(&pageOf(*page.board));
    case Page::Kind::Overview:
        // A board of the workspace is away for a moment while it is connected anew.
        setCurrentWidget(backend.boards().isEmpty() && backend.workspace().config().boards.isEmpty()
                             ? m_start
                             : m_overview);
        if (isVisible())
            completeOverview();
    }
}

void Pages::announceView()
{
    m_context.selection().clear(); // Relays that are out of sight must not be switched.
    const auto *page = qobject_cast<BoardPage *>(currentWidget());
    emit viewChanged(page ? page->showsSettings() : currentWidget() == m_automation);
}

} // namespace relaydeck
