#include "ui/automation/scripteditors.h"

#include "app/workspace/patterns.h"
#include "ui/automation/ownmodeline.h"

namespace relaydeck {

RuleEditor::RuleEditor(Backend &backend, const AutomationStatus &status, const QString &name)
    : ItemEditor(backend, status, {ItemKind::Rule, name}),
      m_when(addRows(tr("When"), RowList::Part::Trigger)),
      m_conditions(addRows(tr("Only if"), RowList::Part::Conditions)),
      m_script(addRows(tr("Then"), RowList::Part::Script)),
      m_ownMode(new OwnModeLine(backend)),
      m_again(new QComboBox),
      m_offWhenStopped(new QCheckBox(tr("If it is cut short, send the offs further down")))
{
    m_again->addItem(tr("Run it again afterwards"), keyOf(Rule::Again::Queue));
    m_again->addItem(tr("Start its time again"), keyOf(Rule::Again::Restart));
    m_again->addItem(tr("Ignore the new firing"), keyOf(Rule::Again::Ignore));
    m_again->setAccessibleName(tr("If it fires again while running"));
    auto *line = new FlowLayout;
    line->addWidget(new Label(m_again->accessibleName()));
    line->addWidget(m_again);
    form().insertWidget(form().indexOf(m_when) + 1, m_ownMode);
    form().addSpacing(lines(0.3));
    form().addLayout(line);
    form().addWidget(m_offWhenStopped);
    addTrial(tr("Test &now"), [this] {
        return request::RunScript{.text = m_script->text(),
                                  .offWhenStopped = m_offWhenStopped->isChecked(),
                                  .rule = item().name.isEmpty() ? this->name() : item().name};
    });
    connect(m_when, &RowList::edited, this, [this] { m_ownMode->setTrigger(m_when->text()); });
    connect(m_again, &QComboBox::currentIndexChanged, this, &RuleEditor::noteEdit);
    connect(m_offWhenStopped, &QCheckBox::toggled, this, &RuleEditor::noteEdit);
    revert();
}

void RuleEditor::display(const Rule &rule)
{
    m_when->load(rule.when);
    m_ownMode->setTrigger(rule.when);
    m_conditions->load(rule.conditions.join(u'\n'));
    m_script->load(rule.script);
    m_again->setCurrentIndex(m_again->findData(keyOf(rule.again.value_or(Rule::Again::Queue))));
    m_offWhenStopped->setChecked(rule.offWhenStopped);
}

void RuleEditor::load()
{
    display(storedIn(backend().workspace().automation().rules,
                     {.when = u"input %1 on"_s.arg(blankFor(ChannelKind::Input)),
                      .script = u"on "_s + blankFor(ChannelKind::Relay),
                      .again = Rule::Again::Restart}));
}

void RuleEditor::startFrom(const Rule &draft)
{
    setName(draft.name);
    display(draft);
    for (RowList *list : {m_when, m_conditions, m_script})
        list->linkRows();
}

Result<Edit> RuleEditor::edit(const QString &name) const
{
    const Rule stored = storedIn(backend().workspace().automation().rules);
    const Rule::Again again = *fromKey<Rule::Again>(m_again->currentData().toString());
    Rule rule{name,  m_when->text().trimmed(),     m_script->text(), stored.enabled,
              again, m_offWhenStopped->isChecked()};
    // A stored rule without "again" stays without it, unless the user has chosen another mode.
    if (!item().name.isEmpty() && !stored.again && again == Rule::Again::Queue)
        rule.again.reset();
    rule.conditions = m_conditions->conditions();
    return Edit(edit::Put<Rule>{item().name, rule});
}

SequenceEditor::SequenceEditor(Backend &backend, const AutomationStatus &status,
                               const QString &name)
    : ItemEditor(backend, status, {ItemKind::Sequence, name}),
      m_script(addRows(tr("Steps"), RowList::Part::Script)),
      m_offWhenStopped(new QCheckBox(tr("If it is cut short, switch off the relays that it used")))
{
    form().addWidget(m_offWhenStopped);
    addTrial(tr("&Run"), [this] {
        return request::RunScript{m_script->text(),
                                  {},
                                  item().name.isEmpty() ? this->name() : item().name,
                                  m_offWhenStopped->isChecked()};
    });
    connect(m_offWhenStopped, &QCheckBox::toggled, this, &SequenceEditor::noteEdit);
    revert();
}

void SequenceEditor::display(const Sequence &sequence)
{
    m_script->load(sequence.script);
    m_offWhenStopped->setChecked(sequence.offWhenStopped);
}

void SequenceEditor::load()
{
    display(storedIn(backend().workspace().automation().sequences,
                     {.script = u"on "_s + blankFor(ChannelKind::Relay)}));
}

void SequenceEditor::startFrom(const Sequence &draft)
{
    setName(draft.name);
    display(draft);
    m_script->linkRows();
}

Result<Edit> SequenceEditor::edit(const QString &name) const
{
    return Edit(
        edit::Put<Sequence>{item().name, {name, m_script->text(), m_offWhenStopped->isChecked()}});
}

ActionsEditor::ActionsEditor(Backend &backend, const AutomationStatus &status)
    : ItemEditor(backend, status, {ItemKind::Action, title()}),
      m_onStart(addRows(tr("When automation starts"), RowList::Part::Script)),
      m_onQuit(addRows(tr("When it ends"), RowList::Part::Script))
{
    revert();
}

void ActionsEditor::load()
{
    m_onStart->load(backend().workspace().automation().onStart);
    m_onQuit->load(backend().workspace().automation().onQuit);
}

Result<Edit> ActionsEditor::edit(const QString & /*name*/) const
{
    return Edit(edit::SetActions{m_onStart->text().trimmed(), m_onQuit->text().trimmed()});
}

} // namespace relaydeck
