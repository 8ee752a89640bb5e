#include "ui/panel/boardpanel.h"

#include "ui/panel/relaytile.h"
#include "ui/widgets/tilelayout.h"

#include <QBoxLayout>

namespace relaydeck {
namespace {

/// The inputs that are relays' buttons, and so are shown on those relays' tiles.
RelayMask buttonsOf(const BoardState &state)
{
    RelayMask buttons;
    for (const int index : state.allRelays().indices()) {
        if (const std::optional<int> button = state.relay(index).button)
            buttons.set(*button);
    }
    return buttons;
}

} // namespace

TileLayout *makeTileLayout(const PanelLook &look)
{
    if (look.density == Density::Compact)
        return new TileLayout(lines(6.6), 0.2, true);
    return new TileLayout(lines(11.5 * look.zoom()), 0.55, false);
}

BoardPanel::BoardPanel(PanelContext &context, const BoardAccess &board, bool isAlone)
    : m_context(context), m_board(board), m_isAlone(isAlone)
{
    bare<QVBoxLayout>(this);
    const auto name = [this] { setAccessibleName(tr("Panel of %1").arg(m_board.name())); };
    connect(&board.state(), &BoardState::conditionChanged, this, name);
    connect(&context, &PanelContext::lookChanged, this, &BoardPanel::makeTiles);
    name();
    makeTiles();
}

void BoardPanel::makeTiles()
{
    delete std::exchange(m_content, new QWidget);
    const PanelLook &look = m_context.look();
    const BoardState &state = m_board.state();
    TileLayout *tiles = makeTileLayout(look);
    m_content->setLayout(tiles);
    for (const ChannelKind kind : {ChannelKind::Relay, ChannelKind::AnalogOutput,
                                   ChannelKind::Input, ChannelKind::AnalogInput}) {
        const RelayMask channels = RelayMask::first(state.count(kind))
                                   - (kind == ChannelKind::Input ? buttonsOf(state) : RelayMask());
        tiles->addBreak();
        for (const int index : channels.indices()) {
            ChannelTile *tile = ChannelTile::make(
                m_context, m_board, {{PageItem::Kind::Channel, m_board.id(), {kind, index}}});
            tiles->addTile(tile, tile->cells());
            if (auto *relay = qobject_cast<RelayTile *>(tile); relay && m_isAlone)
                relay->offerKey(numberOf(index));
            tile->finish();
            m_board.follow(tile->id(), tile, [this, tile] {
                const bool hides =
                    tile->channel().isAbsent
                    || (tile->channel().preferences.hidden && !m_context.look().showsHidden);
                if (hides && m_context.selection().contains(m_board.id(), tile->id().index)
                    && tile->id().kind == ChannelKind::Relay)
                    m_context.selection().toggle(m_board.id(), tile->id().index);
                tile->setHidden(hides);
            });
        }
    }
    layout()->addWidget(m_content);
}

ChannelTile *BoardPanel::tileOf(ChannelId id) const
{
    for (ChannelTile *tile : m_content->findChildren<ChannelTile *>()) {
        if (tile->id() == id
            || (id.kind == ChannelKind::Input && tile->channel().button == id.index))
            return tile;
    }
    return nullptr;
}

} // namespace relaydeck
