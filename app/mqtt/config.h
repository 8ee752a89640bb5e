#pragma once

#include "app/station/status.h"

namespace relaydeck::mqtt {

struct Broker {
    QString host{};
    int port = 0;
    bool usesTls = false;

    /// No error repeats the URL, which might hold a password.
    static Result<Broker> parse(const QString &url);
};

/// Checks it, and takes from the stored one what it leaves open.
Result<MqttConfig> completed(MqttConfig wanted, const MqttConfig &stored);

/// The computer's name, and four random digits.
QString newNodeName();

/// Outside the workspace, so that a copy of that neither connects nor has the password.
QString configPathFor(const QString &workspacePath);
/// A missing file is a bridge that is off. It gets a new node's name.
Result<MqttConfig> readConfig(const QString &path);
/// For its owner alone.
Outcome writeConfig(const QString &path, const QString &workspacePath, const MqttConfig &config);

} // namespace relaydeck::mqtt
