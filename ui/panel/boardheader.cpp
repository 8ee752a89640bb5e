#include "ui/panel/boardheader.h"

#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QGridLayout>

namespace relaydeck {
namespace {

int hiddenCount(const BoardState &state)
{
    int count = 0;
    for (const ChannelKind kind : terminalKinds)
        count += state
                     .channelsWhere(
                         kind, [](const Channel &channel) { return channel.preferences.hidden; })
                     .count();
    return count;
}

/// The button that counts hidden channels and toggles showing them. It also names hidden relays
/// that are on, which must not go unnoticed.
QToolButton *makeHiddenButton(PanelContext &context, const BoardAccess &board, QWidget *parent)
{
    QToolButton *button = makeToolButton({}, &context, [&context] {
        PanelLook look = context.look();
        look.showsHidden = !look.showsHidden;
        // Queued, since changing the look destroys this button on the overview.
        QMetaObject::invokeMethod(
            &context, [&context, look] { context.setLook(look); }, Qt::QueuedConnection);
    });
    button->setParent(parent);
    button->setIcon(ownIcon(Glyph::Hide));
    button->setToolTip(BoardHeader::tr("Show the hidden channels, or no longer (Ctrl+H)"));
    button->setCheckable(true);
    const auto refresh = [&context, board, button] {
        const int count = hiddenCount(board.state());
        const RelayMask on = board.state().relaysWhere(
            [](const Channel &relay) { return relay.preferences.hidden && relay.isOn(); });
        button->setText(
            on.any()
                ? BoardHeader::tr("%n hidden, with relay %1 on", nullptr, count).arg(on.toText())
                : BoardHeader::tr("%n hidden", nullptr, count));
        button->setChecked(context.look().showsHidden);
        button->setVisible(count > 0);
    };
    QObject::connect(&context, &PanelContext::lookChanged, button, refresh);
    QObject::connect(&board.state(), &BoardState::channelChanged, button,
                     [board, button, refresh](ChannelId id) {
                         if (!button->isHidden() || board.state().channel(id).preferences.hidden)
                             refresh();
                     });
    refresh();
    return button;
}

} // namespace

BoardHeader::BoardHeader(PanelContext &context, const BoardAccess &board, QWidget *end, bool isTall)
{
    const bool isFlat = !isTall && context.look().density == Density::Compact;
    auto *name = new Label({}, Tone::Plain, isFlat ? Label::Size::Strong : Label::Size::Heading);
    auto *link = new Label({}, Tone::Muted, Label::Size::Small);
    auto *line = new TroubleLine(isFlat ? 1.6 : 2);
    link->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    QToolButton *hidden = makeHiddenButton(context, board, this);
    hidden->setMaximumHeight(std::min(line->height(), end->sizeHint().height()));
    end->setMaximumHeight(isTall ? QWIDGETSIZE_MAX : line->height());

    auto *grid = bare<QGridLayout>(this, 0);
    grid->setHorizontalSpacing(lines(0.7));
    grid->addWidget(name, 0, 0);
    grid->addWidget(link, 0, 1);
    grid->addWidget(hidden, 0, 3);
    grid->addWidget(end, 0, 4);
    isTall ? grid->addWidget(line, 1, 0, 1, 5) : grid->addWidget(line, 0, 2);
    grid->setColumnStretch(2, 1);
    grid->setColumnMinimumWidth(2, isTall ? 0 : lines(12));

    const auto refresh = [board, name, link, line] {
        name->setText(board.name());
        link->display(wordsFor(board.state().link()), toneOf(board.state().link()));
        QStringList parts{board.model().summary(), board.model().factsText()};
        parts.removeAll(QString());
        line->setIdleText(parts.join(u" · "));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, refresh);

    board.follow({ChannelKind::Temperature, 0}, this, refresh);

    BoardTroubles *troubles = &context.troublesOf(board.model());
    connect(troubles, &BoardTroubles::changed, line,
            [troubles, line] { line->setTroubles(troubles->list()); });
    line->setTroubles(troubles->list());
}

Tone toneOf(LinkState link)
{
    if (link == LinkState::Online)
        return Tone::On;
    return link == LinkState::Offline ? Tone::Warning : Tone::Muted;
}

} // namespace relaydeck
