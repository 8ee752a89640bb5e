#pragma once

#include "ui/panel/tile.h"

namespace relaydeck {

class NameLabel;

/// What the tiles of all channels have: a name that can be changed, and the menu's entries for
/// hiding the channel, for its events, and for the settings that its board has for it.
class ChannelTile : public Tile
{
    Q_OBJECT

public:
    /// The right kind of tile for the channel; call `finish()` on it.
    static ChannelTile *make(PanelContext &context, const BoardAccess &board, const TileSpec &spec);

    const BoardAccess &board() const { return m_board; }
    ChannelId id() const { return subject().channel; }
    const Channel &channel() const { return m_board.state().channel(id()); }
    QString title() const override
    {
        return isOnPage() ? channel().name : titleOf(numberOf(id().index), channel().name);
    }

protected:
    ChannelTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec,
                const QString &menuName);

    NameLabel &nameLabel() const { return *m_name; }
    QString number() const { return QString::number(numberOf(id().index)); }
    Reply changePreferences(const std::function<void(ChannelPreferences &)> &change) const;

    void fillMenu(QMenu &menu, QMenu &setUp) override;
    void paintEvent(QPaintEvent *event) override;

private:
    BoardAccess m_board;
    NameLabel *m_name;
    bool m_isDrawnHidden = false;
};

} // namespace relaydeck
