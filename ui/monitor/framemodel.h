#pragma once

#include "app/device/traffic.h"

#include <QAbstractTableModel>
#include <QTimer>

#include <deque>

namespace relaydeck {

/// The latest frames, in bounded memory. Frames are decoded only when a view asks, and views are
/// updated only a few times a second, so a busy bus costs little.
class FrameModel final : public QAbstractTableModel
{
    Q_OBJECT

public:
    enum Column { Time, Port, Way, Bytes, Words, ColumnCount };

    static constexpr std::size_t capacity = 20'000;

    explicit FrameModel(QObject *parent = nullptr);

    const Traffic &rowAt(int row) const { return m_shown[static_cast<std::size_t>(row)]; }
    void append(const Traffic &traffic);
    /// How many frames have been dropped from the ring buffer.
    qint64 droppedCount() const { return m_dropped; }

    /// Shows only the frames of the line with this name; empty for all lines.
    void showLine(const QString &line);
    /// While paused, frames are still kept, but views are not updated.
    void setPaused(bool paused);
    /// Shows these frames while the live ones are still kept. `std::nullopt` returns to live.
    void showCapture(std::optional<QList<Traffic>> frames);
    bool showsCapture() const { return m_capture.has_value(); }

    int rowCount(const QModelIndex &parent = {}) const override;
    int columnCount(const QModelIndex &parent = {}) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    QVariant data(const QModelIndex &index, int role) const override;

signals:
    /// The view has caught up with what was appended.
    void flushed();

private:
    bool passes(const Traffic &traffic) const
    {
        return m_line.isEmpty() || traffic.lineName() == m_line;
    }
    auto firstFresh() { return m_ring.end() - static_cast<std::ptrdiff_t>(m_fresh); }
    void refill();
    void scheduleFlush();
    void flush();

    std::deque<Traffic> m_ring;
    std::deque<Traffic> m_shown;
    std::optional<QList<Traffic>> m_capture;
    QString m_line;
    /// How many frames at the end of the ring have not been passed to the view yet.
    std::size_t m_fresh = 0;
    qint64 m_dropped = 0;
    bool m_isPaused = false;
    QTimer m_flushTimer;
    int m_sinceFlush = 0;
};

} // namespace relaydeck
