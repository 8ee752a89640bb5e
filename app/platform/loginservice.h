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
    /// For the user's own workspace, the unit of the package counts too.
    LoginService(QString workspacePath, bool isUsersOwn);

    QString unitName() const;
    QByteArray unitText(const QString &program) const;

    bool isEnabled() const;
    /// Installs, enables and starts it, or stops and removes it. A failed install leaves nothing.
    Outcome setEnabled(bool enabled) const;

private:
    QStringList enabledUnits() const;

    QString m_workspacePath;
    bool m_isUsersOwn;
};

} // namespace relaydeck
