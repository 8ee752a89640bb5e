#pragma once

#include "app/backend/backend.h"

#include <QAbstractTableModel>

namespace relaydeck {

/// The events that pass a filter, the newest first: those of the history, read page by page as the
/// view scrolls, and above them the live ones, which need no history.
class EventModel final : public QAbstractTableModel
{
    Q_OBJECT

public:
    enum Column { Time, Board, Subject, Value, Explanation, ColumnCount };

    /// The limit on rows beyond those that scrolling has fetched. The oldest rows are then dropped,
    /// and can be read again from the history.
    static constexpr qsizetype mostLiveRows = 20'000;

    EventModel(Backend &backend, QObject *parent);

    /// While paused, the filter ends at the time of the pause.
    EventFilter filter() const;
    void setFilter(const EventFilter &filter);
    void setPaused(bool paused);
    const Event &eventAt(int row) const { return m_rows.at(row); }
    bool isReading() const { return m_reading != 0 || m_readTimer.isActive(); }

    int rowCount(const QModelIndex &parent = {}) const override;
    int columnCount(const QModelIndex &parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex &index, int role) const override;
    bool canFetchMore(const QModelIndex &parent) const override;
    void fetchMore(const QModelIndex &parent) override;

signals:
    /// Rows have come, or it is now known that none will.
    void settled();
    void failed(const QString &message);

private:
    void reload();
    void readPage();
    void takePage(const Result<HistoryPage> &page);
    void receive(const Event &event);
    void showArrivals();
    void dropOldest();

    Backend &m_backend;
    EventFilter m_filter;
    std::optional<qint64> m_pausedAt;
    QList<Event> m_rows;
    qsizetype m_mostRows = mostLiveRows;
    /// Live events that are not rows yet, the newest first.
    QList<Event> m_arrivals;
    /// Nothing once the oldest event has been read.
    std::optional<HistoryQuery> m_next;
    /// The request for a page that has no answer yet; an answer to any other is dropped.
    RequestId m_reading = 0;
    bool m_hasFirstPage = false;
    Timer m_readTimer;
    Timer m_showTimer;
};

/// What the event is about, by the names of today, so that a renamed relay does not look like two.
QString subjectOf(const Event &event, const Backend &backend);

} // namespace relaydeck
