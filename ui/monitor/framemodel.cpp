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
        return !traffic.direction                        ? QString()
               : traffic.direction == Direction::ToBoard ? Text::tr("out")
                                                         : Text::tr("in");
    case FrameModel::Bytes:
        return traffic.bytesText();
    default:
        return traffic.describe().summary;
    }
}

} // namespace

FrameModel::FrameModel(QObject *parent)
    : LogModel({Text::tr("Time"), Text::tr("Line"), Text::tr("Way"), Text::tr("Bytes"),
                Text::tr("Meaning")},
               parent)
{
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
