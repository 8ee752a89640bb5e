#pragma once

#include "app/core/result.h"

#include <QMenu>

namespace relaydeck {

class Station;

/// Workspaces, and what is kept beside them.
class FileMenu final : public QMenu
{
    Q_OBJECT

public:
    FileMenu(QWidget *parent, Station &station);

    /// Puts the open workspace first in the Recent menu.
    void rememberAsRecent();

signals:
    void openRequested(const QString &path);
    void demoRequested();
    void failed(const QString &message);

private:
    void makeNew(const QString &path);
    void saveAs(const QString &path);
    void fillRecent(QMenu &menu);
    void showRelayUse();

    Station &m_station;
};

} // namespace relaydeck
