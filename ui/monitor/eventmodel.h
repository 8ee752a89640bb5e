#pragma once

#include "app/device/event.h"
#include "ui/monitor/logmodel.h"

namespace relaydeck {

class EventModel final : public LogModel<Event>
{
public:
    enum Column { Time, Board, Subject, Value, Explanation };

    explicit EventModel(QObject *parent = nullptr);

    QVariant data(const QModelIndex &index, int role) const override;
};

} // namespace relaydeck
