#include "ui/panel/boardheader.h"

#include "ui/widgets/label.h"

#include <QGridLayout>

namespace relaydeck {
namespace {

/// A hidden relay must not be on unnoticed.
QString hiddenText(const BoardState &state)
{
    int count = 0;
    for (const ChannelKind kind : terminalKinds)
        count += state
                     .channelsWhere(
                         kind, [](const Channel &channel) { return channel.preferences.hidden; })
                     .count();
    const RelayMask on = state.relaysWhere(
        [](const Channel &relay) { return relay.preferences.hidden && relay.isOn(); });
    if (on.any())
        return BoardHeader::tr("%n hidden channel(s), with relay %1 on", nullptr, count)
            .arg(on.toText());
    return count == 0 ? QString() : BoardHeader::tr("%n hidden channel(s)", nullptr, count);
}

} // namespace

BoardHeader::BoardHeader(PanelContext &context, const BoardAccess &board, QWidget *end, bool isTall)
{
    const bool isFlat = !isTall && context.look().density == Density::Compact;
    auto *name = new Label({}, Tone::Plain, isFlat ? Label::Size::Strong : Label::Size::Heading);
    auto *link = new Label({}, Tone::Muted, Label::Size::Small);
    auto *line = new TroubleLine(isFlat ? 1.6 : 2);
    link->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    end->setMaximumHeight(isTall ? QWIDGETSIZE_MAX : line->height());

    auto *grid = bare<QGridLayout>(this, 0);
    grid->setHorizontalSpacing(lines(0.7));
    grid->addWidget(name, 0, 0);
    grid->addWidget(link, 0, 1);
    grid->addWidget(end, 0, 3);
    isTall ? grid->addWidget(line, 1, 0, 1, 4) : grid->addWidget(line, 0, 2);
    grid->setColumnStretch(2, 1);
    grid->setColumnMinimumWidth(2, isTall ? 0 : lines(12));

    const auto refresh = [board, name, link, line] {
        name->setText(board.name());
        link->display(wordsFor(board.state().link()), toneOf(board.state().link()));
        QStringList parts{hiddenText(board.state()), board.model().summary(),
                          board.model().factsText()};
        parts.removeAll(QString());
        line->setCalmText(parts.join(u" · "));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, refresh);
    connect(&board.backend(), &Backend::workspaceChanged, this, refresh, Qt::QueuedConnection);
    connect(&board.state(), &BoardState::channelChanged, this, [board, refresh](ChannelId id) {
        if (id.kind == ChannelKind::Temperature
            || (id.kind == ChannelKind::Relay && board.state().channel(id).preferences.hidden))
            refresh();
    });
    refresh();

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
