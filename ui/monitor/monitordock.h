#pragma once

#include <QDockWidget>

namespace relaydeck {

class Backend;

/// The dock under the boards: Events, Frames, Timeline and Running.
class MonitorDock final : public QDockWidget
{
    Q_OBJECT

public:
    explicit MonitorDock(Backend &backend);

signals:
    void noted(const QString &text);
    /// For a banner, since the status bar is easily missed.
    void failed(const QString &message);
};

} // namespace relaydeck
