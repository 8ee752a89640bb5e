#include "ui/panel/panelcontext.h"

#include "app/record/doubtwatch.h"

namespace relaydeck {

PanelContext::PanelContext(Backend &backend, QWidget &window, bool showsWorkspace)
    : m_backend(backend),
      m_window(window),
      m_showsWorkspace(showsWorkspace),
      m_readTimer(backend.clock(), [this] { readEarlierEvents(); })
{
    m_readTimer.start(150ms); // After the first paint.
    connect(&backend, &Backend::happened, this,
            [this](const Event &event) { traces().append(event); });
    connect(&backend, &Backend::statusChanged, this, &PanelContext::followStation);
    connect(&backend, &Backend::boardAdded, this, &PanelContext::add);
    connect(&backend, &Backend::boardRemoved, this, [this](const Board *board) {
        m_selection.clear();
        delete m_troubles.take(board);
    });
    for (Board *board : backend.boards())
        add(board);
}

BoardTroubles &PanelContext::troublesOf(const Board &board)
{
    BoardTroubles *&troubles = m_troubles[&board];
    if (!troubles) {
        troubles = new BoardTroubles(BoardAccess(m_backend, board), m_window, this);
        connect(troubles, &BoardTroubles::changed, this, &PanelContext::boardTroublesChanged);
    }
    return *troubles;
}

void PanelContext::add(Board *board)
{
    troublesOf(*board); // A command may fail before any page shows the board.
    // A station that was already running sent its events before we attached: use a snapshot.
    for (const Event &event : board->state().snapshot())
        m_traces.append(event);
    connect(new DoubtWatch(m_backend.clock(), *board), &DoubtWatch::marked, this,
            [this](const Event &mark) { m_traces.append(mark); });
}

void PanelContext::addSnapshots()
{
    for (const Board *board : m_backend.boards()) {
        for (const Event &event : board->state().snapshot())
            m_traces.append(event);
    }
    QMetaObject::invokeMethod(this, &PanelContext::tracesBroken, Qt::QueuedConnection);
}

Traces &PanelContext::traces()
{
    const Clock &clock = m_backend.clock();
    const Millis offset =
        Millis(clock.wallTime().toMSecsSinceEpoch()) - clock.now().time_since_epoch();
    if (std::chrono::abs(std::exchange(m_clockOffset, offset).value_or(offset) - offset) > 1s) {
        m_traces.clear();
        addSnapshots();
    }
    return m_traces;
}

// No events come while the station is out of reach, so no value may be drawn on.
void PanelContext::followStation()
{
    const std::optional<Error> &loss = m_backend.disconnection();
    if (std::exchange(m_isCutOff, loss.has_value()) == loss.has_value())
        return;
    if (!loss)
        return addSnapshots();
    for (const Board *board : m_backend.boards())
        m_traces.append({.time = m_backend.clock().wallTime(),
                         .kind = EventKind::Link,
                         .value = keyOf(LinkState::Offline),
                         .detail = loss->message,
                         .boardId = board->id()});
}

void PanelContext::readEarlierEvents()
{
    const EventFilter switching{.fromTime =
                                    m_backend.clock().wallTime().addDays(-7).toMSecsSinceEpoch(),
                                .kinds = {EventKind::Relay},
                                .causes = causesOfChanges()};
    m_backend.ask(request::ReadEvents{{switching, true}})
        .then(this, [this](const Result<HistoryPage> &page) {
            if (page) {
                for (const Event &event : page->events) {
                    if (const std::pair key(event.boardId, indexOf(event.number));
                        !m_earlierEvents.contains(key))
                        m_earlierEvents.insert(key, event);
                }
            }
            if (!m_earlierEvents.isEmpty())
                emit earlierEventsRead();
        });
}

std::optional<Event> PanelContext::earlierEventOf(const QString &board, int index) const
{
    const auto found = m_earlierEvents.find({board, index});
    return found == m_earlierEvents.end() ? std::nullopt : std::optional(*found);
}

void PanelContext::setLook(const PanelLook &look)
{
    if (std::exchange(m_look, look) == look)
        return;
    m_selection.clear();
    emit lookChanged();
}

Reply PanelContext::changePages(const std::function<void(QList<OwnPage> &)> &change)
{
    QList<OwnPage> changed = pages();
    change(changed);
    return m_backend.edit(edit::SetPages{changed});
}

void PanelContext::setPinned(qsizetype page, const QList<PageItem> &items, bool pinned)
{
    if (page >= pages().size())
        return;
    const Reply storing = changePages([&](QList<OwnPage> &all) {
        if (pinned)
            all[page].items += items;
        else
            all[page].items.removeIf(std::bind_front(&OwnPage::has, OwnPage{{}, items}));
    });
    report(storing);
    storing.then(this, [this, pinned, title = pages().at(page).title()](const Outcome &stored) {
        if (stored && pinned)
            emit noted(tr("Pinned to the page %1.").arg(title));
    });
}

void PanelContext::report(const Reply &reply)
{
    reply.then(this, [this](const Outcome &outcome) {
        if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
            emit failed(outcome.error().message);
    });
}

} // namespace relaydeck
