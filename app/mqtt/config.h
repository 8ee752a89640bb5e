#pragma once

#include "app/backend/request.h"
#include "app/workspace/privatefile.h"

namespace relaydeck::mqtt {

struct Broker {
    QString host{};
    int port = 0;
    bool usesTls = false;

    /// No error repeats the URL, which might hold a password.
    static Result<Broker> parse(const QString &url);
};

/// Checks `wanted`, and fills in its missing node name and password from `stored`.
Result<MqttConfig> completed(MqttConfig wanted, const MqttConfig &stored);

/// The computer's name, and eight random digits.
QString newNodeName();

PrivateFile configFileOf(const QString &workspacePath);
/// A missing file gives a bridge that is off, with a new node name.
Result<MqttConfig> readConfig(const PrivateFile &file);
Outcome writeConfig(const PrivateFile &file, const MqttConfig &config);

} // namespace relaydeck::mqtt
