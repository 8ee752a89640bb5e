#include "ui/panel/inputtile.h"

#include "ui/panel/inputled.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>

namespace relaydeck {

InputTile::InputTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec)
    : ChannelTile(context, board, spec, tr("More for input %1"))
{
    const int index = id().index;
    const bool isRoomy = isOnPage() && !isCompact();
    auto *led = new InputLed(board, index, context.look().zoom() * (isRoomy ? 1.4 : 1));
    nameLabel().setFocusPolicy(Qt::TabFocus);
    setFocusProxy(&nameLabel());
    if (!isRoomy)
        titleRow().addWidget(led);
    titleRow().addWidget(&nameLabel(), 1);
    column().addStretch();
    if (isRoomy)
        addStateInWords(led);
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

void InputTile::addStateInWords(QWidget *led)
{
    auto *state = new Label({}, Tone::Muted, Label::Size::Strong);
    auto *since = new Label({}, Tone::Muted, Label::Size::Small);
    since->ignoreTextWidth();
    auto *row = bare<QHBoxLayout>(nullptr, 0.4);
    row->addWidget(led);
    row->addWidget(state, 1);
    column().addLayout(row);
    column().addStretch();
    column().addWidget(since);
    board().follow(id(), this, [this, state, since] {
        const Channel &input = channel();
        const bool isKnown = input.isKnown() && !input.isCounter;
        const QString known = input.isOn() ? tr("ON") : tr("OFF");
        state->display(isKnown ? known : tr("unknown"),
                       isKnown && input.isOn() ? Tone::Warning : Tone::Muted);
        state->setHidden(input.isCounter);
        const QDateTime now = board().backend().clock().wallTime();
        // With the day, since this text stays as it is over midnight.
        since->setText(isKnown
                           ? tr("At least since %1")
                                 .arg(QLocale().toString(
                                     now.addMSecs((input.heldSince - board().state().now()).count())
                                         .toLocalTime(),
                                     u"d MMM HH:mm"))
                           : QString());
    });
}

} // namespace relaydeck
