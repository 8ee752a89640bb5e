#include "ui/monitor/framemodel.h"

#include "ui/widgets/label.h"

#include <QFontDatabase>
#include <QGuiApplication>

namespace relaydeck {
namespace {

QString textOf(const Traffic &traffic, int column)
{
    switch (column) {
    case FrameModel::Time:
        return traffic.time.toLocalTime().toString(u"HH:mm:ss.zzz");
    case FrameModel::Port:
        return traffic.lineName();
    case FrameModel::Way:
        if (!traffic.direction)
            return {};
        return traffic.direction == Direction::ToBoard ? Text::tr("out") : Text::tr("in");
    case FrameModel::Bytes:
        return traffic.bytesText();
    default:
        return traffic.describe().summary;
    }
}

} // namespace

FrameModel::FrameModel(QObject *parent) : QAbstractTableModel(parent)
{
    m_flushTimer.setSingleShot(true);
    m_flushTimer.callOnTimeout(this, [this] {
        flush();
        emit flushed();
    });
}

void FrameModel::append(const Traffic &traffic)
{
    m_ring.push_back(traffic);
    if (m_ring.size() > capacity) {
        m_ring.pop_front();
        ++m_dropped;
    }
    m_fresh = std::min(m_fresh + 1, m_ring.size());
    scheduleFlush();
}

void FrameModel::showLine(const QString &line)
{
    m_line = line;
    refill();
}

void FrameModel::setPaused(bool paused)
{
    m_isPaused = paused;
    scheduleFlush();
}

void FrameModel::showCapture(std::optional<QList<Traffic>> frames)
{
    m_capture = std::move(frames);
    refill();
}

void FrameModel::refill()
{
    beginResetModel();
    m_shown.clear();
    if (!m_isPaused)
        m_fresh = 0;
    if (m_capture)
        std::ranges::copy_if(*m_capture, std::back_inserter(m_shown),
                             std::bind_front(&FrameModel::passes, this));
    else
        std::copy_if(m_ring.begin(), firstFresh(), std::back_inserter(m_shown),
                     std::bind_front(&FrameModel::passes, this));
    endResetModel();
}

void FrameModel::scheduleFlush()
{
    // Rows that pass faster than a screenful at a time cannot be read, so they are shown less
    // often.
    constexpr int screenful = 50;
    ++m_sinceFlush;
    if (!m_flushTimer.isActive())
        m_flushTimer.start(std::exchange(m_sinceFlush, 0) > screenful ? 400ms : 200ms);
}

void FrameModel::flush()
{
    if (m_isPaused || m_capture)
        return;
    std::vector<Traffic> arrivals;
    std::copy_if(firstFresh(), m_ring.end(), std::back_inserter(arrivals),
                 std::bind_front(&FrameModel::passes, this));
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

int FrameModel::rowCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_shown.size());
}

int FrameModel::columnCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : ColumnCount;
}

QVariant FrameModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation != Qt::Horizontal || role != Qt::DisplayRole)
        return {};
    return QStringList{tr("Time"), tr("Line"), tr("Way"), tr("Bytes"), tr("Meaning")}.value(
        section);
}

QVariant FrameModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const Traffic &traffic = rowAt(index.row());
    if (role == Qt::DisplayRole && index.column() == Port)
        return traffic.lineName().section(u'/', -1); // The end of a path tells the most.
    if (role == Qt::DisplayRole)
        return textOf(traffic, index.column());
    if (role == Qt::ToolTipRole)
        return plainToolTip(textOf(traffic, index.column()));
    if (role == Qt::FontRole && index.column() == Bytes)
        return QFontDatabase::systemFont(QFontDatabase::FixedFont);
    if (role != Qt::ForegroundRole)
        return {};
    Tone tone = traffic.direction == Direction::ToBoard && index.column() != Words ? Tone::Accent
                                                                                   : Tone::Plain;
    if (index.column() < Way || !traffic.chunk.isFrame())
        tone = index.column() < Way ? Tone::Muted : Tone::Warning;
    return colorOf(tone, QGuiApplication::palette());
}

} // namespace relaydeck
