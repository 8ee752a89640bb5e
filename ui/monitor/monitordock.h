#pragma once

#include <QDockWidget>

namespace relaydeck {

class Station;

/// The dock under the boards: Events, Frames and Timeline.
class MonitorDock final : public QDockWidget
{
    Q_OBJECT

public:
    explicit MonitorDock(Station &station);

signals:
    void noted(const QString &text);
    /// For a banner, since the status bar is easily missed.
    void failed(const QString &message);
};

} // namespace relaydeck
