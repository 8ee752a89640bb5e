#include "ui/monitor/eventmodel.h"

#include "ui/widgets/label.h"
#include "ui/widgets/timetext.h"

#include <QGuiApplication>

namespace relaydeck {
namespace {

constexpr int rowsInAPage = 200;
/// The delay before reading the history, so that typing a filter causes only one query.
constexpr Millis typingPause = 100ms;
/// However fast events come, the view is updated only this often.
constexpr Millis showInterval = 150ms;

bool isSameEvent(const Event &one, const Event &other)
{
    return std::tie(one.time, one.board, one.kind, one.number, one.name, one.value)
           == std::tie(other.time, other.board, other.kind, other.number, other.name, other.value);
}

QString textOf(const Event &event, int column)
{
    switch (column) {
    case EventModel::Time:
        return event.time.toLocalTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz");
    case EventModel::Board:
        return event.board;
    case EventModel::Subject:
        return event.subject();
    case EventModel::Value:
        return event.valueWords();
    default:
        return event.explanation();
    }
}

Tone toneOf(const Event &event, int column)
{
    if (column == EventModel::Time || column == EventModel::Explanation)
        return Tone::Muted;
    if (column != EventModel::Value)
        return Tone::Plain;
    if (event.kind == EventKind::Error || event.value == keyOf(Band::Alarm))
        return Tone::Danger;
    return event.value == keyOf(LinkState::Offline) || event.value == keyOf(Band::Warning)
               ? Tone::Warning
               : Tone::Plain;
}

} // namespace

QString subjectOf(const Event &event, const Backend &backend)
{
    const Board *board = backend.findBoard(event.boardId);
    if (const Setting *setting = board && event.kind == EventKind::Setting
                                     ? board->state().findSetting(event.name)
                                     : nullptr)
        return board->state().titleOf(*setting);
    const std::optional<ChannelId> id = event.channel();
    if (!board || !id || std::ranges::count(terminalKinds, id->kind) == 0
        || id->index >= board->state().count(id->kind))
        return event.subject();
    const QString &name = board->state().channel(*id).name;
    return name == event.name
               ? event.subject()
               : EventModel::tr("%1 (was %2)").arg(titleOf(event.number, name), event.name);
}

EventModel::EventModel(Backend &backend, QObject *parent)
    : QAbstractTableModel(parent),
      m_backend(backend),
      m_readTimer(backend.clock(), [this] { readPage(); }),
      m_showTimer(backend.clock(), [this] { showArrivals(); })
{
    connect(&backend, &Backend::happened, this, &EventModel::receive);
    connect(&backend, &Backend::statusChanged, this, [this, wasAway = false]() mutable {
        // What has happened while the station was out of reach is in the history.
        if (std::exchange(wasAway, m_backend.disconnection().has_value()) && !wasAway)
            reload();
    });
    reload();
}

EventFilter EventModel::filter() const
{
    EventFilter filter = m_filter;
    if (m_pausedAt)
        filter.toTime = std::min(*m_pausedAt, filter.toTime.value_or(*m_pausedAt));
    return filter;
}

void EventModel::setFilter(const EventFilter &filter)
{
    if (std::exchange(m_filter, filter) != filter)
        reload();
}

void EventModel::setPaused(bool paused)
{
    showArrivals();
    m_pausedAt =
        paused ? std::optional(m_backend.clock().wallTime().toMSecsSinceEpoch()) : std::nullopt;
    if (!paused)
        reload();
}

void EventModel::reload()
{
    beginResetModel();
    m_rows.clear();
    m_arrivals.clear();
    m_mostRows = mostLiveRows;
    m_next = HistoryQuery{filter(), true, 0, rowsInAPage};
    m_reading = 0;
    m_hasFirstPage = false;
    m_readTimer.start(typingPause);
    endResetModel();
}

bool EventModel::canFetchMore(const QModelIndex &parent) const
{
    return !parent.isValid() && m_next && !isReading();
}

void EventModel::fetchMore(const QModelIndex &parent)
{
    if (canFetchMore(parent))
        readPage();
}

void EventModel::readPage()
{
    const Ticket<HistoryPage> reading = m_backend.ask(request::ReadEvents{*m_next});
    m_reading = reading.request;
    reading.then(this, [this, request = reading.request](const Result<HistoryPage> &page) {
        if (m_reading == request)
            takePage(page);
    });
}

void EventModel::takePage(const Result<HistoryPage> &page)
{
    m_reading = 0;
    m_next = page ? page->next : std::nullopt;
    const QList<Event> events = page ? page->events : QList<Event>();
    // History trouble and a lost station are shown elsewhere, so do not report them twice.
    if (const QString remark = page ? page->note : page.error().message;
        !remark.isEmpty() && m_backend.status().historyTrouble.isEmpty()
        && !m_backend.disconnection())
        emit failed(remark);

    // Live events from before the station ran the query are in the page too: drop the duplicates.
    if (!std::exchange(m_hasFirstPage, true) && !events.isEmpty()) {
        const auto newest =
            std::ranges::find_if(m_arrivals, std::bind_front(isSameEvent, events.first()));
        m_arrivals.erase(newest, m_arrivals.end());
    }
    if (!events.isEmpty()) {
        beginInsertRows({}, rowCount(), rowCount() + static_cast<int>(events.size()) - 1);
        m_rows += events;
        m_mostRows += events.size();
        endInsertRows();
    }
    if (events.size() < rowsInAPage && m_next)
        m_readTimer.start(0ms);
    showArrivals();
}

void EventModel::receive(const Event &event)
{
    if (m_pausedAt || !m_filter.matches(event))
        return;
    m_arrivals.prepend(event);
    if (m_arrivals.size() > mostLiveRows)
        reload();
    else if (!m_showTimer.isActive())
        m_showTimer.start(showInterval);
}

void EventModel::showArrivals()
{
    if (m_hasFirstPage && !m_arrivals.isEmpty()) {
        beginInsertRows({}, 0, static_cast<int>(m_arrivals.size()) - 1);
        while (!m_arrivals.isEmpty())
            m_rows.prepend(m_arrivals.takeLast());
        endInsertRows();
        dropOldest();
    }
    emit settled();
}

// A live event has no row id in the history, so the list is cut between two timestamps.
void EventModel::dropOldest()
{
    if (m_rows.size() <= m_mostRows)
        return;
    const QDateTime cut = m_rows.at(m_mostRows).time;
    qsizetype kept = m_mostRows;
    while (kept > 0 && m_rows.at(kept - 1).time <= cut)
        --kept;
    m_reading = 0;
    m_next = HistoryQuery{m_filter, true, 0, rowsInAPage};
    m_next->filter.toTime = cut.toMSecsSinceEpoch();
    beginRemoveRows({}, static_cast<int>(kept), rowCount() - 1);
    m_rows.resize(kept);
    endRemoveRows();
}

int EventModel::rowCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

int EventModel::columnCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant EventModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return QStringList{tr("Time"), tr("Board"), tr("What"), tr("Value"), tr("Cause")}.value(
        section);
}

QVariant EventModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const Event &event = eventAt(index.row());
    switch (role) {
    case Qt::DisplayRole:
        if (index.column() == Time)
            return timeText(event.time, m_backend.clock().wallTime(), u"HH:mm:ss.zzz");
        return index.column() == Subject ? subjectOf(event, m_backend)
                                         : textOf(event, index.column());
    case Qt::ToolTipRole:
        return plainToolTip(textOf(event, index.column()));
    case Qt::ForegroundRole:
        return colorOf(toneOf(event, index.column()), QGuiApplication::palette());
    default:
        return {};
    }
}

} // namespace relaydeck
