#pragma once

#include "app/backend/backend.h"

#include <QWidget>

class QComboBox;

namespace relaydeck {

class Label;

/// A port, chosen from the station's or typed, with all that is known of it without opening it.
class PortChooser final : public QWidget
{
    Q_OBJECT

public:
    explicit PortChooser(Backend &backend);

    /// The chosen port, by its stable path if it has one.
    QString port() const;
    void setPort(const QString &port);
    /// Lists the ports that could lead to a board of this type.
    void setType(const BoardType &type);
    void setPorts(const QList<PortInfo> &ports);

signals:
    void edited();
    /// The user has chosen a port that can only be a board of this type.
    void recognised(const relaydeck::BoardType &type);

private:
    const PortInfo *chosenInfo() const;
    /// The names of the workspace's boards on this port.
    QStringList usersOf(const PortInfo &port) const;
    void fill();
    void describe();

    Backend &m_backend;
    const BoardType *m_type = nullptr;
    QList<PortInfo> m_ports;
    QComboBox *m_box;
    Label *m_facts;
};

} // namespace relaydeck
