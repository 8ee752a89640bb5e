#pragma once

#include "app/core/future.h"
#include "app/station/status.h"

namespace relaydeck {

/// How the bridge of one workspace is set up.
struct MqttConfig {
    bool isOn = false;
    /// `mqtt://HOST[:PORT]` or `mqtts://HOST[:PORT]`
    QString url{};
    QString user{};
    /// It only ever goes to the station. Nothing keeps the stored one, for the same URL and user.
    std::optional<QString> password{};
    /// A file on the station's computer. Without one, the system's authorities are trusted.
    QString caFile{};
    /// This station's name in every topic and id. Empty keeps the present one.
    QString node{};
    bool isReadOnly = false;
    QString discoveryPrefix = u"homeassistant"_s;
    QString birthTopic = u"homeassistant/status"_s;

    /// Who can switch once this is on.
    QString whoCanSwitch() const;
    bool operator==(const MqttConfig &) const = default;
};

struct MqttReport {
    /// Without its password.
    MqttConfig config{};
    bool hasPassword = false;
    MqttStatus status{};
};

/// A front end that lives in the station's program, and that the station's clients can set up.
class Bridge : public QObject
{
    Q_OBJECT

public:
    /// It may connect only while a window or `serve` runs the workspace.
    virtual void setRunning(bool isRunning) = 0;
    virtual MqttStatus status() const = 0;
    virtual Future<Result<MqttReport>> report() = 0;
    /// Stores it, and follows it.
    virtual Reply configure(const MqttConfig &config) = 0;
    /// Connects once, and publishes no state.
    virtual Reply test(const MqttConfig &config) = 0;

signals:
    void statusChanged();
};

} // namespace relaydeck
