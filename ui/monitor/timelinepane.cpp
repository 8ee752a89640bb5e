#include "ui/monitor/timelinepane.h"

#include "ui/charts/chartexport.h"
#include "ui/widgets/card.h"

#include <QToolButton>
#include <QVBoxLayout>

namespace relaydeck {
namespace {

constexpr Millis firstTimelineSpan = 2min;
constexpr int mostUnchosenChannels = 8;
/// The room, in lanes, that the curves need between them.
constexpr int lanesForCurves = 3;

} // namespace

TimelinePane::TimelinePane(PanelContext &context) : m_context(context), m_backend(context.backend())
{
    connect(&m_backend, &Backend::happened, this, &TimelinePane::noteChange);
}

void TimelinePane::build()
{
    m_view = new ChartView(m_context, tr("Timeline"));
    bare<QVBoxLayout>(this, 0)->addWidget(m_view);
    addToggle(tr("Channels"), [this](bool isShown) { m_view->showChooser(isShown); });
    for (const auto &[label, length] : {std::pair(tr("2 min"), firstTimelineSpan),
                                        {tr("1 h"), 1h},
                                        {tr("24 h"), 24h},
                                        {tr("7 days"), 7 * 24h}}) {
        addButton(label, [this, own = length] {
            m_view->follow(own);
            findWhatHasSwitched();
        });
    }
    QToolButton *follow =
        addButton(tr("Follow"), [this] { m_view->setFollowing(!m_view->follows()); });
    follow->setCheckable(true);
    addButton(tr("Save as PNG…"), [this] { exportPicture(m_context, *m_view); });

    connect(m_view, &ChartView::redrawn, this,
            [this, follow] { follow->setChecked(m_view->follows()); });
    connect(m_view, &ChartView::chartEdited, this, &TimelinePane::takeChoice);
}

void TimelinePane::noteChange(const Event &event)
{
    const bool isChange = event.cause != Cause::Connect && event.cause != Cause::Declared;
    if (isChange && event.channelKind()
        && m_changing.insert({event.boardId, *event.channel()}).second)
        chooseChannels();
}

void TimelinePane::findWhatHasSwitched()
{
    chooseChannels();
    const EventFilter switching{.fromTime = m_view->span().from,
                                .toTime = m_view->span().to,
                                .kinds = {EventKind::Relay, EventKind::Input},
                                .causes = causesOfChanges()};
    m_backend.ask(request::ReadEvents{{switching, true}})
        .then(this, [this](const Result<HistoryPage> &page) {
            if (!page)
                return;
            for (const Event &event : page->events)
                noteChange(event);
        });
}

void TimelinePane::chooseChannels()
{
    if (!isVisible())
        return;
    m_shown = m_chosen;
    const int lanes = std::clamp((height() - lines(5)) / lines(1.1), 1, mostUnchosenChannels);
    for (const bool isMeasured : {false, true}) {
        const int most = isMeasured && !m_shown.isEmpty() ? lanes - lanesForCurves + 1 : lanes;
        for (const ChannelKey &key : m_changing) {
            if (key.isMeasured() == isMeasured && m_shown.size() < most && !m_shown.contains(key)
                && !m_refused.contains(key) && m_backend.findBoard(key.board))
                m_shown.append(key);
        }
    }
    m_view->setChart({{}, m_shown, m_view->chart().shading});
}

void TimelinePane::takeChoice()
{
    m_chosen = m_view->chart().channels;
    for (const ChannelKey &key : std::exchange(m_shown, m_chosen)) {
        if (!m_chosen.contains(key))
            m_refused.insert(key);
    }
}

void TimelinePane::showSpan(const QDateTime &from, const QDateTime &to)
{
    ensureBuilt();
    m_view->setSpan({from.toMSecsSinceEpoch(),
                     (to.isValid() ? to : m_backend.clock().wallTime()).toMSecsSinceEpoch()});
    if (isVisible())
        findWhatHasSwitched();
}

void TimelinePane::showEventInTime(const Event &event)
{
    if (const std::optional<ChannelId> channel = event.channel()) {
        m_chosen.removeAll(ChannelKey{event.boardId, *channel});
        m_chosen =
            QList<ChannelKey>{{event.boardId, *channel}} + m_chosen.mid(0, Chart::mostChannels - 1);
    }
    const qint64 time = event.time.toMSecsSinceEpoch();
    m_view->setSpan({time - firstTimelineSpan.count() / 2, time + firstTimelineSpan.count() / 2});
    m_view->setFollowing(false);
    findWhatHasSwitched();
    m_view->point(time);
}

} // namespace relaydeck
