#include "ui/monitor/logmodel.h"

namespace relaydeck {

AbstractLogModel::AbstractLogModel(QStringList headings, QObject *parent)
    : QAbstractTableModel(parent), m_headings(std::move(headings))
{
    m_flushTimer.setSingleShot(true);

    m_flushTimer.callOnTimeout(this, [this] {
        flush();
        emit flushed();
    });
}

int AbstractLogModel::columnCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_headings.size());
}

QVariant AbstractLogModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation == Qt::Horizontal && role == Qt::DisplayRole)
        return m_headings.value(section);
    return {};
}

void AbstractLogModel::setPaused(bool paused)
{
    m_paused = paused;
    scheduleFlush();
}

void AbstractLogModel::scheduleFlush()
{
    // Rows that pass faster than a screenful at a time cannot be read, so they are shown less
    // often.
    constexpr int screenful = 50;
    ++m_sinceFlush;
    if (!m_flushTimer.isActive())
        m_flushTimer.start(
            std::chrono::milliseconds(std::exchange(m_sinceFlush, 0) > screenful ? 400 : 200));
}

} // namespace relaydeck
