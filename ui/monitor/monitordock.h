#pragma once

#include <QDockWidget>

namespace relaydeck {

class Deck;

/// The dock under the boards, with what happens on them.
class MonitorDock final : public QDockWidget
{
    Q_OBJECT

public:
    explicit MonitorDock(Deck &deck);
};

} // namespace relaydeck
