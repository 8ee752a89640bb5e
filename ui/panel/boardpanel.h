#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

namespace relaydeck {

class RelayTile;

/// The live controls of a board, generated from its channels.
class BoardPanel final : public QWidget
{
    Q_OBJECT

public:
    explicit BoardPanel(const BoardAccess &board);

    /// Lets the keys 1 to 9 switch relays while the focus is in the panel.
    void enableNumberKeys();

private:
    QList<RelayTile *> m_tiles;
};

} // namespace relaydeck
