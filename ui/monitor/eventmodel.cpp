#include "ui/monitor/eventmodel.h"

#include "protocols/common/basics.h"
#include "ui/widgets/label.h"

#include <QGuiApplication>

namespace relaydeck {
namespace {

QString textOf(const Event &event, int column)
{
    switch (column) {
    case EventModel::Time:
        return event.time.toLocalTime().toString(u"HH:mm:ss.zzz");
    case EventModel::Board:
        return event.board;
    case EventModel::Subject:
        return event.subject();
    case EventModel::Value:
        return event.valueText();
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
    if (event.kind == EventKind::Error)
        return Tone::Danger;
    return event.value == u"offline" ? Tone::Warning : Tone::Plain;
}

} // namespace

EventModel::EventModel(QObject *parent)
    : LogModel({Text::tr("Time"), Text::tr("Board"), Text::tr("What"), Text::tr("Value"),
                Text::tr("Cause")},
               parent)
{
}

QVariant EventModel::data(const QModelIndex &index, int role) const
{
    if (!index.isValid())
        return {};
    const Event &event = rowAt(index.row());
    switch (role) {
    case Qt::DisplayRole:
        return textOf(event, index.column());
    case Qt::ToolTipRole:
        return plainToolTip(index.column() == Time
                                ? event.time.toLocalTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz")
                                : textOf(event, index.column()));
    case Qt::ForegroundRole:
        return colorOf(toneOf(event, index.column()), QGuiApplication::palette());
    default:
        return {};
    }
}

} // namespace relaydeck
