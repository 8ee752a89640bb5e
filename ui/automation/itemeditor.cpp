#include "ui/automation/itemeditor.h"

#include "app/command/sentence.h"
#include "ui/dialogs/questions.h"

#include <QJsonArray>

namespace relaydeck {

ItemEditor::ItemEditor(Backend &backend, const AutomationStatus &status, AutomationItem item)
    : m_backend(backend),
      m_status(status),
      m_item(std::move(item)),
      m_name(new QLineEdit),
      m_asText(makeLink(tr("Edit as &text"))),
      m_form(bare<QVBoxLayout>(nullptr, 0.3)),
      m_area(scrollingPage(m_form)),
      m_note(Label::paragraph()),
      m_buttons(bare<QHBoxLayout>(nullptr, 0.4)),
      m_remove(new QPushButton(tr("Remove"))),
      m_revert(new QPushButton),
      m_save(new QPushButton(tr("&Save")))
{
    m_name->setAccessibleName(tr("Name"));
    m_name->setPlaceholderText(tr("Name"));
    m_name->setFont(Label::fontFor(Label::Size::Strong));
    m_name->setReadOnly(m_item.kind == ItemKind::Action);
    m_area->widget()->layout()->setContentsMargins(0, 0, lines(0.3), 0);
    m_area->setVerticalScrollBarPolicy(Qt::ScrollBarAsNeeded);
    m_area->setBackgroundRole(QPalette::Base);
    m_area->widget()->setBackgroundRole(QPalette::Base);
    m_save->setDefault(true);

    auto *header = bare<QHBoxLayout>();
    header->addWidget(m_name, 1);
    header->addWidget(m_asText);
    m_buttons->addStretch();
    for (QPushButton *button : {m_remove, m_revert, m_save})
        m_buttons->addWidget(button);
    auto *column = bare<QVBoxLayout>(this, 0.4);
    column->addLayout(header);
    column->addWidget(m_area, 1);
    column->addWidget(m_note);
    column->addLayout(m_buttons);
    m_asText->hide();

    connect(m_name, &QLineEdit::textChanged, this, &ItemEditor::noteEdit);
    connect(m_asText, &QPushButton::clicked, this, [this, showsText = false]() mutable {
        showsText = !showsText;
        m_asText->setText(showsText ? tr("Edi&t as rows") : tr("Edit as &text"));
        for (RowList *list : std::as_const(m_lists))
            list->setShowsText(showsText);
    });
    connect(m_save, &QPushButton::clicked, this, &ItemEditor::save);
    connect(m_remove, &QPushButton::clicked, this, &ItemEditor::remove);
    connect(m_revert, &QPushButton::clicked, this,
            [this] { m_item.name.isEmpty() ? emit closed() : revert(); });
    connect(&backend, &Backend::workspaceChanged, this, &ItemEditor::followWorkspace);
}

void ItemEditor::addHeading(const QString &text)
{
    auto *heading = new Label(text.toUpper(), Tone::Muted, Label::Size::Small);
    heading->setContentsMargins(0, m_form->isEmpty() ? 0 : lines(0.6), 0, 0);
    m_form->addWidget(heading);
}

RowList *ItemEditor::addRows(const QString &heading, RowList::Part part)
{
    addHeading(heading);
    RowList *list = m_lists.emplace_back(new RowList(m_backend, part));
    m_form->addWidget(list);
    m_asText->show();
    connect(list, &RowList::edited, this, &ItemEditor::noteEdit);
    connect(list, &RowList::rearranged, this, [this] { orderTabsByLayout(*this); });
    connect(list, &RowList::channelChosen, this, [this](const SubjectPicker &picker) {
        for (RowList *other : std::as_const(m_lists))
            other->fillBlanks(picker);
    });
    return list;
}

void ItemEditor::addAboveButtons(QWidget *widget)
{
    auto *column = static_cast<QVBoxLayout *>(layout());
    column->insertWidget(column->indexOf(m_note), widget);
}

QPushButton *ItemEditor::addAction(const QString &label, const std::function<Reply()> &action)
{
    auto *button = new QPushButton(label);
    m_buttons->insertWidget(0, button);
    connect(button, &QPushButton::clicked, this, [this, action] {
        action().then(this, [this](const Outcome &outcome) {
            showNote(remarkOf(outcome), outcome ? Tone::Muted : Tone::Danger);
        });
    });
    return button;
}

void ItemEditor::addTrial(const QString &label, const std::function<request::RunScript()> &request)
{
    m_trial = new QPushButton(m_trialLabel = label);
    m_buttons->insertWidget(0, m_trial);
    addHeading(tr("Last runs"));
    m_form->addWidget(m_runs = Label::paragraph());
    connect(m_trial, &QPushButton::clicked, this, [this, request] {
        if (m_request != 0)
            m_backend.ask(request::Cancel{m_request});
        else if (const Outcome checked = m_lists.last()->verdict(); !checked)
            showNote(checked.error().message, Tone::Danger);
        else
            runTrial(request());
    });
    connect(&m_backend, &Backend::activitiesChanged, this, &ItemEditor::showTrial);
    connect(&m_status, &AutomationStatus::changed, this, &ItemEditor::showRuns);
    showRuns();
}

void ItemEditor::runTrial(const request::RunScript &request)
{
    const Ticket<Done> running = m_backend.ask(request);
    m_request = running.request;
    m_trial->setText(tr("Sto&p"));
    showNote(tr("Running…"), Tone::Muted);
    running.then(this, [this](const Outcome &outcome) {
        m_request = 0;
        m_trial->setText(m_trialLabel);
        showNote(outcome ? tr("Done.") : outcome.error().message,
                 outcome ? Tone::On : Tone::Danger);
    });
}

void ItemEditor::showTrial()
{
    if (const std::optional<ActivityInfo> running =
            m_request == 0 ? std::nullopt : m_backend.activityOf(m_request)) {
        ActivityInfo place = *running;
        place.end.reset(); // Omit the time left: this note is not refreshed as it counts down.
        showNote(tr("Running: %1").arg(place.progressText(m_backend.clock().now())), Tone::Muted);
    }
}

void ItemEditor::showRuns()
{
    QStringList texts;
    for (const Run &run : m_status.runsOf(m_item))
        texts.append(tr("%1 · %2").arg(
            capitalised(nearTimeInWords(run.start, m_backend, u"HH:mm:ss")), run.resultText()));
    m_runs->setText(texts.isEmpty() ? tr("It has not run yet.") : texts.join(u'\n'));
}

QJsonValue ItemEditor::storedForm() const
{
    const Automation &automation = m_backend.workspace().automation();
    if (m_item.kind == ItemKind::Action)
        return QJsonArray{automation.onStart, automation.onQuit};
    for (const auto &item : automation.toJson().value(keyOf(m_item.kind) + u's').toArray()) {
        if (item[u"name"_s].toString() == m_item.name)
            return item;
    }
    return QJsonValue::Undefined;
}

void ItemEditor::revert()
{
    m_workspace = m_backend.workspace();
    m_stored = storedForm();
    setName(m_item.name);
    load();
    m_isDirty = false;
    showNote({}, Tone::Muted);
    showButtons();
    orderTabsByLayout(*this);
}

void ItemEditor::setUnusedName(const QString &name)
{
    const QStringList used = m_backend.workspace().automation().namesOfKind(m_item.kind);
    QString free = name;
    for (int number = 2; used.contains(free, Qt::CaseInsensitive); ++number)
        free = u"%1 %2"_s.arg(name).arg(number);
    setName(free);
}

void ItemEditor::becomeCopy()
{
    const QString original = std::exchange(m_item.name, {});
    m_stored = storedForm();
    setUnusedName(tr("Copy of %1").arg(original));
    m_name->selectAll();
    noteEdit();
    if (m_runs)
        showRuns();
}

void ItemEditor::noteEdit()
{
    m_isDirty = true;
    if (m_request == 0)
        showNote({}, Tone::Muted);
    showButtons();
    emit edited();
}

void ItemEditor::showButtons()
{
    const bool isNew = m_item.name.isEmpty();
    m_remove->setVisible(!isNew && m_item.kind != ItemKind::Action);
    m_revert->setText(isNew ? tr("Cancel") : tr("Revert"));
    m_revert->setEnabled(m_isDirty || isNew);
    m_save->setEnabled(m_isDirty || isNew);
}

void ItemEditor::showNote(const QString &text, Tone tone)
{
    m_note->display(text, tone);
    m_note->setVisible(!text.isEmpty());
}

void ItemEditor::focusOnFault()
{
    if (name().isEmpty())
        return m_name->setFocus();
    for (RowList *list : std::as_const(m_lists)) {
        if (QWidget *fault = list->focusOnFault())
            return m_area->ensureWidgetVisible(fault);
    }
    if (m_item.name.isEmpty())
        m_name->setFocus();
}

Outcome ItemEditor::checkRows()
{
    Outcome verdict = name().isEmpty() ? Outcome(Error::badInput(tr("Give it a name."))) : Done();
    for (const RowList *list : std::as_const(m_lists))
        verdict = verdict ? list->verdict() : verdict;
    if (!verdict)
        focusOnFault();
    return verdict;
}

void ItemEditor::save()
{
    const Outcome checked = checkRows();
    const Result<Edit> change = checked ? edit(name()) : checked.error();
    if (!change)
        return showNote(change.error().message, Tone::Danger);
    if (std::exchange(m_isSaving, true))
        return;
    m_backend.edit(*change).then(this, [this, wanted = name()](const Outcome &outcome) {
        m_isSaving = false;
        if (!outcome) {
            followWorkspace();
            return showNote(outcome.error().message, Tone::Danger);
        }
        m_item.name = wanted;
        m_name->setFocus();
        revert();
        // A controller's editor has shown its note before, as the outlook.
        const bool isPlain = outcome->note.isEmpty() || m_item.kind == ItemKind::Controller;
        showNote(isPlain ? tr("Saved.") : outcome->note, isPlain ? Tone::On : Tone::Warning);
        emit saved(m_item);
    });
}

void ItemEditor::remove()
{
    confirmEdit(window(), m_backend, edit::Remove{m_item.kind, m_item.name},
                tr("Remove \"%1\"?").arg(m_item.name), tr("Remove"));
}

void ItemEditor::followWorkspace()
{
    if (m_isSaving)
        return;
    const Workspace before = std::exchange(m_workspace, m_backend.workspace());
    const bool hasSameNames = before.hasSameNamesAs(m_workspace);
    const QJsonValue former = std::exchange(m_stored, storedForm());
    if (m_stored.isUndefined() && !former.isUndefined()) {
        if (!m_isDirty)
            return emit closed();
        m_item.name.clear();
        showButtons();
        showNote(tr("It has been removed meanwhile. Save stores it anew."), Tone::Warning);
    }
    if (!m_isDirty && (!hasSameNames || former != m_stored))
        return revert();
    if (!hasSameNames)
        followNames(before);
    else if (former != m_stored && !m_stored.isUndefined())
        showNote(tr("It has been changed meanwhile. Save replaces that; Revert shows it."),
                 Tone::Warning);
    for (RowList *list : std::as_const(m_lists))
        list->revalidate();
}

void ItemEditor::followNames(const Workspace &before)
{
    for (RowList *list : std::as_const(m_lists))
        list->rewrite({before.vocabulary(), m_workspace.vocabulary()});
}

} // namespace relaydeck
