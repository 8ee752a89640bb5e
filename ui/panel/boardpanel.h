#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

class ChannelTile;
class TileLayout;

/// The live controls of a board, generated from its channels.
class BoardPanel final : public QWidget
{
    Q_OBJECT

public:
    /// `isAlone`: the panel is on the board's own page, so its relays can have number keys.
    BoardPanel(PanelContext &context, const BoardAccess &board, bool isAlone);

    /// The tile that shows this channel; for a relay's button, that of the relay.
    ChannelTile *tileOf(ChannelId id) const;

private:
    void makeTiles();

    PanelContext &m_context;
    BoardAccess m_board;
    bool m_isAlone;
    QWidget *m_content = nullptr;
};

/// A layout for tiles, with the width and spacing of this look.
TileLayout *makeTileLayout(const PanelLook &look);

} // namespace relaydeck
