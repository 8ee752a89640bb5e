#include "ui/window/pages.h"

#include "app/backend/backend.h"
#include "ui/automation/automationpage.h"
#include "ui/panel/boardbanners.h"
#include "ui/panel/boardheader.h"
#include "ui/panel/boardpanel.h"
#include "ui/widgets/card.h"
#include "ui/window/boardpage.h"
#include "ui/window/startpage.h"

#include <QScrollArea>
#include <QToolButton>
#include <QVBoxLayout>

namespace relaydeck {

Pages::Pages(Backend &backend)
    : m_backend(backend),
      m_start(new StartPage(backend)),
      m_sectionColumn(bare<QVBoxLayout>(nullptr, 1)),
      m_overview(scrollingPage(m_sectionColumn))
{
    addWidget(m_start);
    addWidget(m_overview);
    showBoard(nullptr);
    connect(
        &backend, &Backend::workspaceChanged, this,
        [this] {
            if (currentWidget() == m_start || currentWidget() == m_overview)
                showBoard(nullptr);
        },
        Qt::QueuedConnection);
    connect(&backend, &Backend::boardRemoved, this, &Pages::remove);
}

void Pages::showEvent(QShowEvent *event)
{
    completeOverview();
    QStackedWidget::showEvent(event);
}

void Pages::completeOverview()
{
    for (int place = 0; Board * board : m_backend.boards()) {
        if (currentWidget() == m_overview && !m_sections.contains(board))
            addSection(board, place);
        ++place;
    }
}

void Pages::addSection(Board *board, int place)
{
    const BoardAccess access(m_backend, *board);
    auto *settings = new QToolButton;
    settings->setText(tr("Settings"));
    settings->setAccessibleName(tr("Settings of %1").arg(board->name()));
    settings->setAutoRaise(true);
    connect(settings, &QToolButton::clicked, this,
            [this, board] { emit settingsRequested(board); });
    auto *header = new BoardHeader(access);
    header->append(settings);

    auto *section = new QWidget;
    auto *column = bare<QVBoxLayout>(section, 0.25);
    column->addWidget(header);
    column->addWidget(makeBanners(*board));
    column->addWidget(new BoardPanel(access));
    m_sectionColumn->insertWidget(std::min(place, m_sectionColumn->count()), section);
    m_sections.insert(board, section);
}

BoardBanners *Pages::makeBanners(Board &board)
{
    auto *banners = new BoardBanners(BoardAccess(m_backend, board));
    connect(banners, &BoardBanners::portChangeRequested, this,
            [this, &board] { emit portChangeRequested(&board); });
    return banners;
}

void Pages::remove(Board *board)
{
    delete m_sections.take(board);
    delete m_pages.take(board);
}

BoardPage &Pages::pageOf(Board &board)
{
    BoardPage *&page = m_pages[&board];
    if (!page) {
        page = new BoardPage(BoardAccess(m_backend, board), makeBanners(board));
        addWidget(page);
    }
    return *page;
}

void Pages::showAutomation()
{
    if (!m_automation) {
        addWidget(m_automation = new AutomationPage(m_backend));
        connect(m_automation, &AutomationPage::failed, this, &Pages::failed);
    }
    setCurrentWidget(m_automation);
}

QString Pages::unsavedWork() const
{
    return m_automation ? m_automation->unsavedWork() : QString();
}

void Pages::showBoard(Board *board)
{
    // A board of the workspace is away for a moment while it is connected anew.
    const bool isEmpty =
        m_backend.boards().isEmpty() && m_backend.workspace().config().boards.isEmpty();
    if (board)
        setCurrentWidget(&pageOf(*board));
    else
        setCurrentWidget(isEmpty ? m_start : m_overview);
    if (isVisible())
        completeOverview();
}

} // namespace relaydeck
