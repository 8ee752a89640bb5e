#include "ui/pages/wall.h"

#include "ui/pages/pagetroubles.h"
#include "ui/widgets/dialogguard.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/window/alloffbutton.h"
#include "ui/window/stationtroubles.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QScrollBar>

namespace relaydeck {
namespace {

constexpr double fingerLines = 2.9;

} // namespace

Wall::Wall(PanelContext &context, QStringList titles)
    : m_context(context),
      m_titles(std::move(titles)),
      m_buttons(bare<QHBoxLayout>(nullptr, 0.3)),
      m_resume(new QPushButton(tr("Automation is paused: Resume"))),
      m_noPage(Label::paragraph(tr("The pages of this wall have been renamed or removed. Leave "
                                   "wall mode, and choose them again."))),
      m_grid(new TileGrid(context))
{
    Backend &backend = context.backend();
    auto *leave = new QPushButton(ownIcon(Glyph::Lock), {});
    auto *off = new AllOffButton(backend);
    leave->setAccessibleName(tr("Leave wall mode"));
    leave->setToolTip(leave->accessibleName());
    letThroughDialogs(*off);
    auto *top = bare<QHBoxLayout>(nullptr, 0.5);
    top->setContentsMargins(lines(1), lines(0.4), lines(0.5), lines(0.2));
    top->addLayout(m_buttons);
    top->addStretch();
    for (QPushButton *button : QList<QPushButton *>{m_resume, leave, off}) {
        button->setMinimumSize(lines(button == off ? 7 : fingerLines), lines(fingerLines));
        top->addWidget(button);
    }
    m_resume->setMinimumWidth(m_resume->sizeHint().width());

    auto *content = bare<QVBoxLayout>();
    content->addWidget(m_noPage);
    content->addWidget(m_grid);
    QScrollArea *area = scrollingPage(content);
    area->verticalScrollBar()->setFixedWidth(lines(2.2));
    auto *ofStation = new TroubleLine;
    auto *ofBoards = new TroubleLine;
    auto *foot = bare<QHBoxLayout>();
    foot->setContentsMargins(lines(1), lines(0.1), lines(0.5), lines(0.1));
    for (TroubleLine *line : {ofStation, ofBoards}) {
        line->hideButtons();
        foot->addWidget(line, 1);
    }
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addLayout(top);
    column->addWidget(area, 1);
    column->addLayout(foot);

    showTroublesOf(*m_grid, context, *ofBoards);
    auto *troubles = new StationTroubles(context, *ofStation);
    connect(&context, &PanelContext::failed, troubles, &StationTroubles::showNote);
    connect(&context, &PanelContext::noted, troubles, &StationTroubles::showNote);
    connect(leave, &QPushButton::clicked, this, &Wall::leaveRequested);
    connect(off, &QPushButton::clicked, this, &Wall::allOffRequested);
    connect(m_resume, &QPushButton::clicked, this,
            [&context] { context.report(context.backend().edit(edit::PauseRules{false})); });
    connect(&backend, &Backend::workspaceChanged, this, &Wall::showPages);
    connect(&backend, &Backend::statusChanged, this, &Wall::showPause);
    showPages();
}

void Wall::showPause()
{
    const Backend &backend = m_context.backend();
    const Automation &automation = backend.workspace().automation();
    m_resume->setVisible((automation.rulesPaused && automation.hasAny())
                         || backend.status().hasPausedController());
}

void Wall::showPages()
{
    showPause();
    const QList<OwnPage> &pages = m_context.pages();
    QList<std::pair<QString, qsizetype>> shown;
    for (qsizetype place = 0; place < pages.size(); ++place) {
        if (m_titles.isEmpty() || m_titles.contains(pages[place].title()))
            shown.append({pages[place].title(), place});
    }
    m_grid->setHidden(shown.isEmpty());
    m_noPage->setHidden(!shown.isEmpty());
    if (std::exchange(m_shown, shown) == shown)
        return;
    while (m_buttons->count() > 0)
        delete m_buttons->itemAt(0)->widget();
    for (const auto &[title, place] : std::as_const(shown)) {
        auto *button = new QPushButton(withoutMnemonic(title));
        button->setFont(Label::fontFor(Label::Size::Strong));
        button->setMinimumSize(lines(fingerLines), lines(fingerLines));
        button->setCheckable(true);
        button->setAutoExclusive(true);
        m_buttons->addWidget(button);
        button->setChecked(place == shown.first().second);
        connect(button, &QPushButton::clicked, this,
                [this, own = place] { m_grid->showPage(own); });
    }
    m_grid->showPage(shown.value(0).second);
}

} // namespace relaydeck
