#include "ui/automation/interlockeditor.h"

#include "app/core/duration.h"

namespace relaydeck {

InterlockEditor::InterlockEditor(Backend &backend, const AutomationStatus &status,
                                 const QString &name)
    : ItemEditor(backend, status, {ItemKind::Interlock, name}),
      m_relays(new RelayChecklist),
      m_deadTime(makeField(5))
{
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

void InterlockEditor::load()
{
    const Workspace &workspace = backend().workspace();
    const Interlock stored = storedIn(workspace.automation().interlocks);
    const Result<ChannelList> members = membersOf(stored, workspace.catalog());
    m_relays->display(workspace.catalog(), members ? *members : ChannelList());
    m_deadTime->setText(formatDuration(stored.deadTime));
}

void InterlockEditor::followNames(const Workspace & /*before*/)
{
    m_relays->display(backend().workspace().catalog(), m_relays->ticked());
}

Result<Edit> InterlockEditor::edit(const QString &name) const
{
    const ChannelList members = m_relays->ticked();
    if (members.isEmpty() || singleIndexOf(members))
        return Error::badInput(tr("Tick two relays or more."));
    const Result<Millis> deadTime = parseDuration(m_deadTime->text());
    if (!deadTime)
        return deadTime.error();
    return Edit(edit::Put<Interlock>{
        item().name, {name, storedTextOf(members, backend().workspace().catalog()), *deadTime}});
}

} // namespace relaydeck
