#pragma once

#include "app/backend/backend.h"

#include <QTimer>

namespace relaydeck {

/// Polls the station for its computer's ports while active.
class PortWatcher final : public QObject
{
    Q_OBJECT

public:
    PortWatcher(Backend &backend, QObject *parent);

    void setActive(bool active);

signals:
    /// Also for the first answer.
    void changed(const QList<relaydeck::PortInfo> &ports);

private:
    void ask();

    Backend &m_backend;
    std::optional<QList<PortInfo>> m_ports;
    bool m_isAsking = false;
    QTimer m_timer;
};

} // namespace relaydeck
