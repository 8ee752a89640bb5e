#pragma once

#include "app/link/ports.h"

#include <QTimer>
#include <QWidget>

class QVBoxLayout;

namespace relaydeck {

class Deck;

/// What an empty window shows: boards recognised by their USB id, and the ways to begin.
class StartPage final : public QWidget
{
    Q_OBJECT

public:
    explicit StartPage(Deck &deck);

    void showPorts(const QList<PortInfo> &ports);

signals:
    void addBoardRequested();
    void demoRequested();

protected:
    void showEvent(QShowEvent *event) override;
    void hideEvent(QHideEvent *event) override;

private:
    Deck &m_deck;
    QVBoxLayout *m_found;
    std::optional<QStringList> m_shownPaths;
    QTimer m_lookAgain;
};

} // namespace relaydeck
