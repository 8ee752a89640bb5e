#include "ui/window/overviewpage.h"

#include "ui/panel/boardheader.h"
#include "ui/panel/boardpanel.h"
#include "ui/widgets/card.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QScrollBar>

namespace relaydeck {

OverviewPage::OverviewPage(PanelContext &context)
    : m_context(context), m_column(bare<QVBoxLayout>()), m_area(scrollingPage(m_column))
{
    bare<QVBoxLayout>(this)->addWidget(m_area);
    m_extendTimer.setSingleShot(true);
    m_extendTimer.callOnTimeout(this, &OverviewPage::extendIfNearEnd);
    const QScrollBar *bar = m_area->verticalScrollBar();
    connect(bar, &QScrollBar::valueChanged, &m_extendTimer, qOverload<>(&QTimer::start));
    connect(bar, &QScrollBar::rangeChanged, &m_extendTimer, qOverload<>(&QTimer::start));
    connect(&context.backend(), &Backend::boardRemoved, this,
            [this](Board *board) { delete m_sections.take(board); });
    connect(&context, &PanelContext::lookChanged, this, [this] {
        qDeleteAll(std::exchange(m_sections, {}));
        complete();
    });
}

void OverviewPage::showEvent(QShowEvent * /*event*/)
{
    complete();
}

void OverviewPage::complete()
{
    if (!isVisible())
        return;
    m_column->setSpacing(lines(m_context.look().density == Density::Compact ? 0.1 : 0.7));
    for (int place = 0; Board * board : m_context.backend().boards().mid(0, m_boardLimit)) {
        if (!m_sections.contains(board))
            addSection(board, place);
        ++place;
    }
    m_extendTimer.start();
}

// One section for each pass of the event loop, so that scrolling stays smooth.
void OverviewPage::extendIfNearEnd()
{
    const QScrollBar &bar = *m_area->verticalScrollBar();
    if (!isVisible() || m_boardLimit >= m_context.backend().boards().size()
        || bar.maximum() - bar.value() > 2 * m_area->height())
        return;
    ++m_boardLimit;
    complete();
}

void OverviewPage::addSection(Board *board, int place)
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
    m_column->insertWidget(std::min(place, m_column->count()), section);
    section->show(); // Else the layout would show it only after the first paint.
    m_sections.insert(board, section);
}

} // namespace relaydeck
