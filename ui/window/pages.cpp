#include "ui/window/pages.h"

#include "app/boards/boardset.h"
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

Pages::Pages(Executor &executor)
    : m_executor(executor),
      m_start(new StartPage(executor.boardSet())),
      m_sectionColumn(bare<QVBoxLayout>(nullptr, 1)),
      m_overview(scrollingPage(m_sectionColumn))
{
    addWidget(m_start);
    addWidget(m_overview);
    showBoard(nullptr);
    connect(&executor.boardSet(), &BoardSet::added, this, [this] {
        if (currentWidget() == m_start || currentWidget() == m_overview)
            showBoard(nullptr);
    });
    connect(&executor.boardSet(), &BoardSet::removed, this, &Pages::remove);
}

void Pages::showEvent(QShowEvent *event)
{
    completeOverview();
    QStackedWidget::showEvent(event);
}

void Pages::completeOverview()
{
    for (Device *board : m_executor.boardSet().devices()) {
        if (currentWidget() == m_overview && !m_sections.contains(board))
            addSection(board);
    }
}

void Pages::addSection(Device *board)
{
    const BoardAccess access(m_executor, *board);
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
    m_sectionColumn->addWidget(section);
    m_sections.insert(board, section);
}

BoardBanners *Pages::makeBanners(Device &board)
{
    auto *banners = new BoardBanners(BoardAccess(m_executor, board));
    connect(banners, &BoardBanners::portChangeRequested, this,
            [this, &board] { emit portChangeRequested(&board); });
    return banners;
}

void Pages::remove(Device *board)
{
    delete m_sections.take(board);
    if (currentWidget() == m_pages.value(board) || m_executor.boardSet().devices().isEmpty())
        showBoard(nullptr);
    delete m_pages.take(board);
}

BoardPage &Pages::pageOf(Device &board)
{
    BoardPage *&page = m_pages[&board];
    if (!page) {
        page = new BoardPage(BoardAccess(m_executor, board), makeBanners(board));
        addWidget(page);
    }
    return *page;
}

void Pages::showBoard(Device *board)
{
    if (board)
        setCurrentWidget(&pageOf(*board));
    else
        setCurrentWidget(m_executor.boardSet().devices().isEmpty() ? m_start : m_overview);
    if (isVisible())
        completeOverview();
}

} // namespace relaydeck
