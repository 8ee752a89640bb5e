#pragma once

#include "app/core/future.h"
#include "app/station/status.h"

namespace relaydeck {

/// A front end that lives in the station's program, and that the station's clients can set up.
class Bridge : public QObject
{
    Q_OBJECT

public:
    /// The bridge may connect only while a window or `serve` runs the workspace.
    virtual void setRunning(bool isRunning) = 0;
    virtual MqttStatus status() const = 0;
    virtual Future<Result<MqttReport>> report() = 0;
    /// Saves the configuration and applies it.
    virtual Reply configure(const MqttConfig &config) = 0;
    /// Connects once, and publishes no state.
    virtual Reply test(const MqttConfig &config) = 0;

signals:
    void statusChanged();
};

} // namespace relaydeck
