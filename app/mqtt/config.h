#pragma once

#include "app/backend/request.h"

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

/// The computer's name, and four random digits.
QString newNodeName();

/// Outside the workspace, so that a copy of the workspace neither connects nor has the password.
QString configPathFor(const QString &workspacePath);
/// A missing file gives a bridge that is off, with a new node name.
Result<MqttConfig> readConfig(const QString &path);
/// The file is readable by its owner only.
Outcome writeConfig(const QString &path, const QString &workspacePath, const MqttConfig &config);

} // namespace relaydeck::mqtt
