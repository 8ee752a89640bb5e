#include "ui/panel/boardheader.h"

#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QHBoxLayout>

namespace relaydeck {

BoardHeader::BoardHeader(const BoardAccess &board)
{
    auto *summary = new Label({}, Tone::Muted, Label::Size::Small);
    auto *link = new Label({}, Tone::Muted, Label::Size::Small);
    link->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    auto *name = new Label({}, Tone::Plain, Label::Size::Heading);
    name->setMaximumWidth(lines(20));
    auto *row = bare<QHBoxLayout>(this, 0.7);
    row->addWidget(name);
    row->addWidget(link);
    row->addWidget(summary, 1);

    const auto refresh = [board, name, summary, link] {
        name->setText(board.name());
        summary->setText(board.model().summary());
        link->display(wordsFor(board.state().link()), toneOf(board.state().link()));
    };
    connect(&board.state(), &BoardState::conditionChanged, this, refresh);
    refresh();
}

void BoardHeader::append(QWidget *widget)
{
    layout()->addWidget(widget);
}

Tone toneOf(LinkState link)
{
    if (link == LinkState::Online)
        return Tone::On;
    return link == LinkState::Offline ? Tone::Warning : Tone::Muted;
}

} // namespace relaydeck
