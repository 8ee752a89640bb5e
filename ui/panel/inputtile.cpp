#include "ui/panel/inputtile.h"

#include "ui/panel/inputled.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>

namespace relaydeck {

InputTile::InputTile(PanelContext &context, const BoardAccess &board, int index)
    : ChannelTile(context, board, ChannelId::input(index), tr("More for input %1"))
{
    auto *led = new InputLed(board, index, context.look().zoom());
    titleRow().addWidget(led);
    nameLabel().setFocusPolicy(Qt::TabFocus);
    setFocusProxy(&nameLabel());
    titleRow().addWidget(&nameLabel(), 1);
    column().addStretch();
    if (index >= board.state().count(ChannelKind::Frequency))
        return;

    auto *hertz =
        new Label({}, Tone::Accent, isCompact() ? Label::Size::Small : Label::Size::Strong);
    hertz->setFixedWidth(zoomed(3.6)); // A new reading must not move the tiles.
    hertz->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    titleRow().addWidget(hertz);
    const auto refresh = [this, index, hertz, led] {
        const Channel &frequency = this->board().state().channel({ChannelKind::Frequency, index});
        hertz->display(frequency.isKnown() ? u"%1 Hz"_s.arg(frequency.value) : u"? Hz"_s,
                       frequency.isKnown() ? Tone::Accent : Tone::Muted);
        hertz->setVisible(channel().isCounter);
        led->setHidden(channel().isCounter);
    };
    board.follow(id(), this, refresh);
    board.follow({ChannelKind::Frequency, index}, this, refresh);
}

} // namespace relaydeck
