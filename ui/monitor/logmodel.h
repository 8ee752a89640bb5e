#pragma once

#include <QAbstractTableModel>
#include <QTimer>

#include <deque>
#include <functional>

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

signals:
    /// The view has caught up with what was appended.
    void flushed();

protected:
    /// However fast rows come, views hear of them only a few times a second.
    void scheduleFlush();
    virtual void flush() = 0;
    void countDropped() { ++m_dropped; }

private:
    QStringList m_headings;
    QTimer m_flushTimer;
    qint64 m_dropped = 0;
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
    void flush() override
    {
        const std::vector<Row> arrivals(
            m_ring.end() - static_cast<std::ptrdiff_t>(std::exchange(m_fresh, 0)), m_ring.end());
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
    /// How many rows at the end of the ring the view has not heard of.
    std::size_t m_fresh = 0;
};

} // namespace relaydeck
