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
/// Where the workspace may have been before: a path of the same folder or the same file name, whose
/// bridge is on and whose file is gone. Empty if there is none, or if the workspace has settings.
QString formerPathOf(const QString &workspacePath);
/// The file is readable by its owner only.
Outcome writeConfig(const QString &path, const QString &workspacePath, const MqttConfig &config);

} // namespace relaydeck::mqtt
