#pragma once

#include "app/backend/backend.h"

#include <QWidget>

class QVBoxLayout;

namespace relaydeck {

class Backend;
class PortWatcher;

/// What an empty window shows: boards recognised by their USB id, and the ways to begin.
class StartPage final : public QWidget
{
    Q_OBJECT

public:
    explicit StartPage(Backend &backend);

    void showPorts(const QList<PortInfo> &ports);

signals:
    void addBoardRequested();
    void demoRequested();
    void computerRequested();

protected:
    void showEvent(QShowEvent *event) override;
    void hideEvent(QHideEvent *event) override;

private:
    Backend &m_backend;
    QVBoxLayout *m_found;
    PortWatcher *m_watcher;
};

} // namespace relaydeck
