#include "ui/automation/interlockeditor.h"

#include "app/core/duration.h"

namespace relaydeck {

InterlockEditor::InterlockEditor(Backend &backend, const AutomationStatus &status,
                                 const QString &name)
    : ItemEditor(backend, status, {ItemKind::Interlock, name}),
      m_relays(new QListWidget),
      m_deadTime(makeField(5))
{
    m_relays->setAccessibleName(tr("Relays"));
    m_relays->setSpacing(lines(0.15));
    m_deadTime->setAccessibleName(tr("Dead time"));
    addHeading(tr("At most one of these is on"));
    form().addWidget(m_relays);
    addHeading(tr("Dead time, from one's off to another's on"));
    form().addWidget(m_deadTime);
    form().addWidget(Label::paragraph(tr("This does not replace a wired interlock: a board's own "
                                         "buttons can still break it for a moment.")));
    connect(m_relays, &QListWidget::itemChanged, this, &InterlockEditor::noteEdit);
    connect(m_deadTime, &QLineEdit::textChanged, this, &InterlockEditor::noteEdit);
    revert();
}

void InterlockEditor::display(const ChannelList &members)
{
    m_relays->clear();
    m_listed.clear();
    for (const Catalog::BoardNames &board : backend().workspace().catalog().boards()) {
        const auto part = std::ranges::find(members, board.id, &BoardChannels::board);
        for (int index = 0; const Catalog::Channel &relay : board.channels[ChannelKind::Relay]) {
            auto *row = new QListWidgetItem(
                tr("%1: %2").arg(board.name, titleOf(numberOf(index), relay.name)));
            row->setCheckState(part != members.end() && part->channels.has(index) ? Qt::Checked
                                                                                  : Qt::Unchecked);
            m_relays->addItem(row);
            m_listed.append({board.id, ChannelId::relay(index++)});
        }
    }
}

void InterlockEditor::load()
{
    const Workspace &workspace = backend().workspace();
    const Interlock stored = storedIn(workspace.automation().interlocks);
    const Result<ChannelList> members = membersOf(stored, workspace.catalog());
    display(members ? *members : ChannelList());
    m_deadTime->setText(formatDuration(stored.deadTime));
}

ChannelList InterlockEditor::ticked() const
{
    ChannelList list;
    for (int row = 0; const Subject &relay : m_listed) {
        if (m_relays->item(row++)->checkState() != Qt::Checked)
            continue;
        if (list.isEmpty() || list.last().board != relay.board)
            list.append({relay.board});
        list.last().channels.set(relay.channel->index);
    }
    return list;
}

Result<Edit> InterlockEditor::edit(const QString &name) const
{
    const ChannelList members = ticked();
    if (members.isEmpty() || singleIndexOf(members))
        return Error::badInput(tr("Tick two relays or more."));
    const Result<Millis> deadTime = parseDuration(m_deadTime->text());
    if (!deadTime)
        return deadTime.error();
    return Edit(edit::Put<Interlock>{
        item().name, {name, storedTextOf(members, backend().workspace().catalog()), *deadTime}});
}

} // namespace relaydeck
