#pragma once

#include "app/device/traffic.h"
#include "ui/monitor/logmodel.h"

namespace relaydeck {

/// Frames are put into words only when a view asks, so a busy bus costs little.
class FrameModel final : public LogModel<Traffic>
{
public:
    enum Column { Time, Port, Way, Bytes, Words };

    explicit FrameModel(QObject *parent = nullptr);

    QVariant data(const QModelIndex &index, int role) const override;
};

} // namespace relaydeck
