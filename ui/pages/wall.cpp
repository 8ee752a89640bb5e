#include "ui/pages/wall.h"

#include "ui/alarms/alarmbutton.h"
#include "ui/dialogs/questions.h"
#include "ui/pages/pagetroubles.h"
#include "ui/widgets/dialogguard.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"
#include "ui/widgets/timetext.h"
#include "ui/window/alloffbutton.h"
#include "ui/window/stationtroubles.h"

#include <QBoxLayout>
#include <QScrollArea>
#include <QScrollBar>

namespace relaydeck {
namespace {

void showAlarms(QWidget *parent, const Backend &backend)
{
    constexpr qsizetype mostShown = 8;
    QStringList texts;
    for (const Alarm &alarm : backend.status().alarms.mid(0, mostShown))
        texts.append(
            u"%1  %2"_s.arg(timeText(alarm.since, backend.clock().wallTime()), alarm.text));
    if (!texts.isEmpty())
        tell(parent, Wall::tr("Alarms"), texts.join(u'\n'));
}

/// Two large buttons in place of the scroll bar. Dragging the page would end a hold to run, or
/// switch what the finger has landed on.
QWidget *makeScrollButtons(QScrollArea &area)
{
    auto *pane = new QWidget;
    auto *column = bare<QVBoxLayout>(pane, 0.5);
    column->setContentsMargins(lines(0.3), lines(0.3), lines(0.5), 0);
    QScrollBar *bar = area.verticalScrollBar();
    area.setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    for (const int direction : {-1, 1}) {
        auto *button = new QPushButton(ownIcon(direction < 0 ? Glyph::Up : Glyph::Down), {});
        button->setAccessibleName(direction < 0 ? Wall::tr("Scroll up") : Wall::tr("Scroll down"));
        button->setFixedWidth(lines(fingerLines));
        button->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
        button->setFocusPolicy(Qt::NoFocus);
        column->addWidget(button, 1);
        QObject::connect(button, &QPushButton::clicked, bar, [bar, direction] {
            bar->setValue(bar->value() + direction * bar->pageStep() * 3 / 4);
        });
        const auto follow = [bar, button, direction] {
            button->setEnabled(bar->value() != (direction < 0 ? 0 : bar->maximum()));
        };
        QObject::connect(bar, &QScrollBar::valueChanged, button, follow);
        QObject::connect(bar, &QScrollBar::rangeChanged, button, follow);
    }
    QObject::connect(bar, &QScrollBar::rangeChanged, pane,
                     [pane](int, int most) { pane->setVisible(most > 0); });
    pane->hide();
    return pane;
}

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
    auto *alarms = new AlarmButton(backend);
    auto *off = new AllOffButton(backend);
    leave->setAccessibleName(tr("Leave wall mode"));
    leave->setToolTip(leave->accessibleName());
    letThroughDialogs(*off);
    auto *top = bare<QHBoxLayout>(nullptr, 0.5);
    top->setContentsMargins(lines(1), lines(0.4), lines(0.5), lines(0.2));
    top->addLayout(m_buttons);
    top->addStretch();
    for (QPushButton *button : QList<QPushButton *>{m_resume, alarms, leave, off}) {
        button->setMinimumSize(lines(button == off ? 7 : fingerLines), lines(fingerLines));
        top->addWidget(button);
    }
    m_resume->setDefault(true);
    m_resume->setMinimumWidth(m_resume->sizeHint().width());

    auto *content = bare<QVBoxLayout>();
    content->addWidget(m_noPage);
    content->addWidget(m_grid);
    QScrollArea *area = scrollingPage(content);
    auto *middle = bare<QHBoxLayout>(nullptr, 0);
    middle->addWidget(area, 1);
    middle->addWidget(makeScrollButtons(*area));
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
    column->addLayout(middle, 1);
    column->addLayout(foot);

    showTroublesOf(*m_grid, context, *ofBoards);
    auto *troubles = new StationTroubles(context, *ofStation);
    connect(&context, &PanelContext::failed, troubles, &StationTroubles::showNote);
    connect(&context, &PanelContext::noted, troubles, &StationTroubles::showNote);
    connect(alarms, &QPushButton::clicked, this, [this] { showAlarms(this, m_context.backend()); });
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
