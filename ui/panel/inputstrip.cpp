#include "ui/panel/inputstrip.h"

#include "ui/panel/inputled.h"
#include "ui/panel/namelabel.h"
#include "ui/widgets/tilelayout.h"

#include <QHBoxLayout>

namespace relaydeck {
namespace {

RelayMask freeInputs(const BoardState &state)
{
    RelayMask inputs = RelayMask::first(state.count(ChannelKind::Input));
    for (const int index : state.allRelays().indices()) {
        if (const std::optional<int> button = state.relay(index).button)
            inputs.set(*button, false);
    }
    return inputs;
}

} // namespace

bool InputStrip::isNeeded(const BoardState &state)
{
    return freeInputs(state).any();
}

InputStrip::InputStrip(const BoardAccess &board)
{
    auto *tiles = new TileLayout(lines(8));
    bare<QHBoxLayout>(this)->addLayout(tiles);
    for (const int index : freeInputs(board.state()).indices()) {
        auto *cell = new QWidget;
        auto *row = bare<QHBoxLayout>(cell, 0.4);
        row->addStrut(lines(1.75));
        row->addWidget(new InputLed(board, index));
        auto *name = new NameLabel(board, ChannelId::input(index), Label::Size::Normal);
        name->setFocusPolicy(Qt::TabFocus);
        row->addWidget(name, 1);
        tiles->addWidget(cell);
    }
}

} // namespace relaydeck
