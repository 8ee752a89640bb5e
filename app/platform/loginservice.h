#pragma once

#include "app/core/result.h"

#include <QCoreApplication>

namespace relaydeck {

/// The user's systemd unit that runs `relaydeck-cli serve` for one workspace from log-in. Each call
/// waits for files or for systemd, so it belongs on a worker.
class LoginService
{
    Q_DECLARE_TR_FUNCTIONS(LoginService)

public:
    /// For the user's own workspace, the packaged `relaydeck.service` counts as this service too.
    LoginService(QString workspacePath, bool isUsersOwn);

    QString unitName() const;
    QByteArray unitText(const QString &program) const;

    bool isEnabled() const;
    /// Installs, enables and starts the unit, or stops and removes it. A failed install leaves no
    /// files behind.
    Outcome setEnabled(bool enabled) const;

private:
    QStringList enabledUnits() const;

    QString m_workspacePath;
    bool m_isUsersOwn;
};

} // namespace relaydeck
