#include "ui/window/selectionbar.h"

#include "ui/dialogs/questions.h"
#include "ui/panel/relaycommands.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QShortcut>

namespace relaydeck {

SelectionBar::SelectionBar(PanelContext &context)
    : m_context(context), m_count(new Label({}, Tone::Accent, Label::Size::Strong))
{
    RelaySelection &selection = context.selection();
    auto *row = bare<QHBoxLayout>(this, 0.3);
    row->setContentsMargins(lines(1), 0, lines(1), 0);
    const auto add = [this, row](Glyph glyph, const QString &label, const QString &name,
                                 const std::function<void()> &action) {
        auto *button = new QPushButton(ownIcon(glyph), label);
        button->setAccessibleName(name);
        button->setToolTip(name);
        connect(button, &QPushButton::clicked, this, action);
        row->addWidget(button);
        return button;
    };
    for (const bool on : {true, false}) {
        add(on ? Glyph::On : Glyph::Off, on ? tr("O&n") : tr("&Off"),
            on ? tr("Switch the selected relays on") : tr("Switch the selected relays off"),
            [this, &selection, on] {
                give(command::Switch{selection.relays(), on}, selection.relays());
            });
    }
    add(Glyph::Pulse, tr("P&ulse…"), tr("Pulse the selected relays"), [this] { pulse(); });
    if (context.showsWorkspace())
        add(Glyph::Star, tr("Pin"), tr("Pin the selected relays to the first page"),
            [this] { pin(); });
    m_hide = add(Glyph::Hide, tr("Hide"), tr("Hide the selected relays, or no longer"),
                 [this] { toggleHidden(); });
    row->addWidget(m_count);
    row->addWidget(makeIconButton(Glyph::Close, tr("Select none (Esc)"), this,
                                  [&selection] { selection.clear(); }));
    row->addStretch();

    new QShortcut(Qt::Key_Escape, this, &selection, &RelaySelection::clear);
    connect(&selection, &RelaySelection::changed, this, [this, &selection] {
        m_count->setText(tr("%n relay(s) selected", nullptr, selection.count()));
        m_hide->setText(areAllHidden() ? tr("Unhide") : tr("Hide"));
    });
}

void SelectionBar::give(const Command &command, const ChannelList &relays)
{
    askIfWanted(this, m_context.backend(), relays,
                [this, command] { m_context.report(m_context.backend().execute(command)); });
}

void SelectionBar::pulse()
{
    askDuration(this, tr("Switch %n relay(s) on for:", nullptr, m_context.selection().count()),
                tr("Pulse"), m_pulseLength,
                [this, relays = m_context.selection().relays()](Millis length) {
                    give(command::Pulse{relays, m_pulseLength = length}, relays);
                });
}

void SelectionBar::pin()
{
    QList<PageItem> relays;
    for (const BoardChannels &part : m_context.selection().relays()) {
        for (const int index : part.channels.indices())
            relays.append({PageItem::Kind::Channel, part.board, ChannelId::relay(index)});
    }
    m_context.setPinned(0, relays, true);
    m_context.selection().clear();
}

bool SelectionBar::areAllHidden() const
{
    return std::ranges::all_of(m_context.selection().relays(), [this](const BoardChannels &part) {
        const Board *board = m_context.backend().findBoard(part.board);
        return board
               && board->state()
                      .relaysWhere([](const Channel &relay) { return relay.preferences.hidden; })
                      .hasAll(part.channels);
    });
}

void SelectionBar::toggleHidden()
{
    const bool hides = !areAllHidden();
    for (const BoardChannels &part : ChannelList(m_context.selection().relays())) {
        const BoardAccess board(m_context.backend(), *m_context.backend().findBoard(part.board));
        for (const int index : part.channels.indices()) {
            ChannelPreferences preferences = board.state().relay(index).preferences;
            preferences.hidden = hides;
            m_context.report(board.setPreferences(ChannelId::relay(index), preferences));
        }
    }
    emit m_context.noted(
        hides ? tr("Hidden. The button beside the board's name shows what is hidden.") : QString());
    m_context.selection().clear();
}

} // namespace relaydeck
