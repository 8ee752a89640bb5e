#include "ui/monitor/monitor.h"

#include "ui/monitor/activitiespane.h"
#include "ui/monitor/eventspane.h"
#include "ui/monitor/framespane.h"
#include "ui/monitor/timelinepane.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"
#include "ui/window/usersettings.h"

#include <QBoxLayout>
#include <QSplitter>
#include <QTabBar>

namespace relaydeck {
namespace {

constexpr double narrowestForTwo = 80;

} // namespace

Monitor::Monitor(PanelContext &context)
    : m_context(context),
      m_tabs(new QTabBar),
      m_tools(bare<QHBoxLayout>(nullptr, 0)),
      m_panes(new QSplitter),
      m_events(new EventsPane(context.backend())),
      m_frames(new FramesPane(context.backend())),
      m_timeline(new TimelinePane(context)),
      m_lastEvent(new Label({}, Tone::Muted)),
      m_beside(makeIconButton(Glyph::Timeline, tr("Timeline beside the events"), this,
                              [this] {
                                  m_context.report(UserSettings::update(
                                      [on = m_beside->isChecked()](UserSettings &settings) {
                                          settings.isTimelineBeside = on;
                                      }));
                                  arrange();
                              })),
      m_fold(makeIconButton(Glyph::Down, {}, this, [this] { emit foldRequested(!m_isFolded); }))
{
    Backend &backend = context.backend();
    m_tabs->setAccessibleName(tr("Monitor"));
    m_tabs->setUsesScrollButtons(false);
    m_tabs->setExpanding(false);
    m_lastEvent->ignoreTextWidth();
    m_beside->setCheckable(true);
    m_beside->setChecked(UserSettings::current().isTimelineBeside);
    m_events->addTool(m_beside);
    m_panes->setChildrenCollapsible(false);
    m_panes->setContentsMargins(lines(0.6), 0, 0, 0);
    m_panes->setBackgroundRole(QPalette::Base);
    m_panes->setAutoFillBackground(true);

    auto *top = bare<QHBoxLayout>();
    top->setContentsMargins(lines(0.4), 0, lines(0.4), lines(0.15));
    top->addWidget(m_tabs, 0, Qt::AlignTop);
    top->addLayout(m_tools, 1);
    top->addWidget(m_fold, 0, Qt::AlignTop);
    m_tools->addWidget(m_lastEvent);
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addLayout(top);
    column->addWidget(m_panes, 1);
    addPane(tr("Events"), m_events);
    addPane(tr("Frames"), m_frames);
    addPane(tr("Timeline"), m_timeline);
    addPane(tr("Running"), new ActivitiesPane(backend));
    m_panes->setSizes({lines(140), lines(100), lines(100), lines(100)});

    m_tabs->setCurrentIndex(UserSettings::current().monitorTab);

    const auto countActivities = [this, &backend] {
        const qsizetype count = backend.activities().size();
        m_tabs->setTabText(Running, count == 0 ? tr("Running") : tr("Running (%1)").arg(count));
    };
    connect(&backend, &Backend::activitiesChanged, this, countActivities);
    connect(&backend, &Backend::happened, this, &Monitor::showLastEvent);
    connect(m_tabs, &QTabBar::currentChanged, this, [this] {
        emit foldRequested(false);
        arrange();
    });
    connect(m_tabs, &QTabBar::tabBarClicked, this, [this] { emit foldRequested(false); });
    connect(m_events, &EventsPane::timelineRequested, this, [this](const Event &event) {
        if (m_timeline->isHidden())
            m_tabs->setCurrentIndex(Timeline);
        emit roomRequested();
        m_timeline->showEventInTime(event);
    });
    connect(m_events, &EventsPane::spanChosen, m_timeline, &TimelinePane::showSpan);
    connect(m_events, &EventsPane::framesRequested, this, [this](const Event &event) {
        const bool areKept = m_frames->showFramesOf(event);
        emit m_context.noted(areKept ? QString()
                                     : tr("The frames of that moment are not kept. Frames → Record "
                                          "keeps them in a file."));
        if (!areKept)
            return;
        m_tabs->setCurrentIndex(Frames);
        emit roomRequested();
    });
    countActivities();
    setFolded(false);
}

void Monitor::addPane(const QString &title, MonitorPane *pane)
{
    m_tabs->addTab(title);
    m_tools->addWidget(&pane->tools());
    m_panes->addWidget(pane);
    connect(pane, &MonitorPane::noted, &m_context, &PanelContext::noted);
    connect(pane, &MonitorPane::failed, &m_context, &PanelContext::failed);
}

int Monitor::tab() const
{
    return m_tabs->currentIndex();
}

void Monitor::setFolded(bool folded)
{
    m_isFolded = folded;
    m_fold->setIcon(ownIcon(folded ? Glyph::Up : Glyph::Down));
    m_fold->setAccessibleName(folded ? tr("Unfold the monitor") : tr("Fold the monitor"));
    m_fold->setToolTip(tr("%1 (Ctrl+M)").arg(m_fold->accessibleName()));
    arrange();
    setMaximumHeight(folded ? m_tabs->sizeHint().height() + lines(0.15) : QWIDGETSIZE_MAX);
}

void Monitor::arrange()
{
    const bool isWide = width() >= lines(narrowestForTwo);
    const bool hasBoth = isWide && m_beside->isChecked() && m_tabs->currentIndex() == Events;
    m_beside->setVisible(isWide);
    m_lastEvent->setVisible(m_isFolded);
    m_panes->setHidden(m_isFolded);
    for (int tab = 0; tab < m_tabs->count(); ++tab) {
        auto *pane = static_cast<MonitorPane *>(m_panes->widget(tab));
        pane->setVisible(tab == m_tabs->currentIndex() || (hasBoth && tab == Timeline));
        pane->tools().setVisible(tab == m_tabs->currentIndex() && !m_isFolded);
    }
    // A splitter does not ask how high the tools are when they wrap.
    layout()->invalidate();
    setMinimumHeight(std::max(0, layout()->minimumHeightForWidth(width())));
}

void Monitor::showEventsOf(const QString &board, ChannelId channel)
{
    m_tabs->setCurrentIndex(Events);
    m_events->showChannel(board, channel);
    emit foldRequested(false);
}

void Monitor::showLastEvent(const Event &event)
{
    if ((event.isMeasured() && event.kind != EventKind::AnalogOutput)
        || event.cause == Cause::Connect || event.cause == Cause::Declared)
        return;
    QStringList parts{event.time.toLocalTime().toString(u"HH:mm:ss"), event.board,
                      subjectOf(event, m_context.backend()) + u' ' + event.valueWords(),
                      event.explanation()};
    parts.removeAll(QString());
    m_lastEvent->setText(parts.join(u"  ·  "));
}

} // namespace relaydeck
