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

/// Takes the place of the LED while the input counts.
Label *frequencyReadout(const BoardAccess &board, int index, QWidget *led)
{
    auto *label = new Label({}, Tone::Accent, Label::Size::Strong);
    label->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    label->setParent(led->parentWidget());
    const auto refresh = [board, index, label, led] {
        const Channel &frequency = board.state().channel({ChannelKind::Frequency, index});
        const bool counts = board.state().channel(ChannelId::input(index)).isCounter;
        label->display(frequency.isKnown() ? u"%1 Hz"_s.arg(frequency.value) : u"? Hz"_s,
                       frequency.isKnown() ? Tone::Accent : Tone::Muted);
        label->setVisible(counts);
        led->setVisible(!counts);
    };
    board.follow(ChannelId::input(index), label, refresh);
    board.follow({ChannelKind::Frequency, index}, label, refresh);
    return label;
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
        auto *led = new InputLed(board, index);
        row->addWidget(led);
        if (board.state().count(ChannelKind::Frequency) > index)
            row->addWidget(frequencyReadout(board, index, led));
        auto *name = new NameLabel(board, ChannelId::input(index), Label::Size::Normal);
        name->setFocusPolicy(Qt::TabFocus);
        row->addWidget(name, 1);
        tiles->addWidget(cell);
    }
}

} // namespace relaydeck
