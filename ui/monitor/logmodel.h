#pragma once

#include <QAbstractTableModel>
#include <QTimer>

#include <deque>
#include <functional>
#include <optional>

namespace relaydeck {

/// The part of a LogModel that does not depend on its rows.
class AbstractLogModel : public QAbstractTableModel
{
    Q_OBJECT

public:
    explicit AbstractLogModel(QStringList headings, QObject *parent = nullptr);

    int columnCount(const QModelIndex &parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

    /// How many rows have fallen out of the ring.
    qint64 droppedCount() const { return m_dropped; }

    /// While paused, rows are still kept, but views do not hear of them.
    void setPaused(bool paused);

signals:
    /// The view has caught up with what was appended.
    void flushed();

protected:
    /// However fast rows come, views hear of them only a few times a second.
    void scheduleFlush();
    virtual void flush() = 0;
    void countDropped() { ++m_dropped; }
    bool isPaused() const { return m_paused; }

private:
    QStringList m_headings;
    QTimer m_flushTimer;
    int m_sinceFlush = 0;
    qint64 m_dropped = 0;
    bool m_paused = false;
};

/// A table of the latest rows of a stream, in bounded memory.
template <typename Row>
class LogModel : public AbstractLogModel
{
public:
    static constexpr std::size_t capacity = 20'000;
    using AbstractLogModel::AbstractLogModel;

    int rowCount(const QModelIndex &parent = {}) const override
    {
        return parent.isValid() ? 0 : static_cast<int>(m_shown.size());
    }
    const Row &rowAt(int row) const { return m_shown[static_cast<std::size_t>(row)]; }

    const std::deque<Row> &shown() const { return m_shown; }

    void setFilter(std::function<bool(const Row &)> filter)
    {
        m_filter = std::move(filter);
        refill();
    }
    /// Shows these rows, from a file perhaps, while the stream is still kept. Nothing ends that.
    void showOther(std::optional<QList<Row>> rows)
    {
        m_other = std::move(rows);
        refill();
    }
    bool showsOther() const { return m_other.has_value(); }

    void append(const Row &row)
    {
        m_ring.push_back(row);
        if (m_ring.size() > capacity) {
            m_ring.pop_front();
            countDropped();
        }
        m_fresh = std::min(m_fresh + 1, m_ring.size());
        scheduleFlush();
    }

private:
    void refill()
    {
        beginResetModel();
        m_shown.clear();
        if (!isPaused())
            m_fresh = 0;
        if (m_other)
            std::copy_if(m_other->cbegin(), m_other->cend(), std::back_inserter(m_shown), m_filter);
        else
            std::copy_if(m_ring.begin(), firstFresh(), std::back_inserter(m_shown), m_filter);
        endResetModel();
    }

    auto firstFresh() { return m_ring.end() - static_cast<std::ptrdiff_t>(m_fresh); }

    void flush() override
    {
        if (isPaused() || m_other)
            return;
        std::vector<Row> arrivals;
        std::copy_if(firstFresh(), m_ring.end(), std::back_inserter(arrivals), m_filter);
        m_fresh = 0;
        if (arrivals.empty())
            return;
        const int count = static_cast<int>(arrivals.size());
        if (const int excess = rowCount() + count - static_cast<int>(capacity); excess > 0) {
            beginRemoveRows({}, 0, excess - 1);
            m_shown.erase(m_shown.begin(), m_shown.begin() + excess);
            endRemoveRows();
        }
        beginInsertRows({}, rowCount(), rowCount() + count - 1);
        m_shown.insert(m_shown.end(), arrivals.begin(), arrivals.end());
        endInsertRows();
    }

    std::deque<Row> m_ring;
    std::deque<Row> m_shown;
    std::optional<QList<Row>> m_other;
    std::function<bool(const Row &)> m_filter = [](const Row &) { return true; };
    /// How many rows at the end of the ring the view has not heard of.
    std::size_t m_fresh = 0;
};

} // namespace relaydeck
