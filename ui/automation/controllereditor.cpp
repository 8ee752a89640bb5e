#include "ui/automation/controllereditor.h"

#include "app/core/duration.h"
#include "app/workspace/patterns.h"
#include "ui/panel/controlline.h"

namespace relaydeck {
namespace {

/// The outlook has present values in it.
constexpr Millis outlookInterval = 1s;

QString unlessZero(std::optional<Millis> time)
{
    return time > 0ms ? formatDuration(*time) : QString();
}

} // namespace

ControllerEditor::ControllerEditor(Backend &backend, const AutomationStatus &status,
                                   const QString &name)
    : ItemEditor(backend, status, {ItemKind::Controller, name}),
      m_relays(new RelaysPicker(backend)),
      m_times(new QGridLayout),
      m_outlook(Label::paragraph()),
      m_outlookTimer(backend.clock(), [this] { showOutlook(); })
{
    addHeading(tr("Keep on"));
    form().addWidget(m_relays);
    m_conditions = addRows(tr("While"), RowList::Part::While);
    addHeading(tr("Times"));
    form().addLayout(m_times);
    m_times->setColumnStretch(2, 1);
    m_times->setHorizontalSpacing(lines(0.6));
    m_limit = addTime(tr("Longest time on"), tr("no limit"),
                      tr("If that is not enough, it stops with an alarm."));
    m_leastOn = addTime(tr("Least time on"), tr("none"), tr("Spares a compressor or a boiler."));
    m_leastOff = addTime(tr("Least time off"), tr("none"), {});
    m_overrideTime = addTime(tr("By hand for"), {}, tr("Then the controller takes over again."));
    addAboveButtons(m_outlook);
    m_backToAuto = addAction(tr("Back to &auto"), [this] {
        return this->backend().execute(command::Auto{m_relays->chosen()});
    });

    connect(m_relays, &RelaysPicker::changed, this, [this] {
        showLimit();
        noteEdit();
    });
    const auto lookSoon = [this] { m_outlookTimer.start(0ms); };
    connect(this, &ItemEditor::edited, this, lookSoon);
    connect(&backend, &Backend::statusChanged, this, lookSoon);
    connect(&backend, &Backend::workspaceChanged, this, lookSoon);
    revert();
}

QLineEdit *ControllerEditor::addTime(const QString &label, const QString &placeholder,
                                     const QString &help)
{
    QLineEdit *field = makeField(5.5, placeholder);
    field->setAccessibleName(label);
    auto *remark = new Label(help, Tone::Muted, Label::Size::Small);
    remark->ignoreTextWidth();
    const int row = m_times->rowCount();
    m_times->addWidget(new Label(label), row, 0);
    m_times->addWidget(field, row, 1);
    m_times->addWidget(remark, row, 2);
    connect(field, &QLineEdit::textChanged, this, &ControllerEditor::noteEdit);
    return field;
}

void ControllerEditor::display(const Controller &controller)
{
    const Result<ChannelList> relays =
        parseStoredRelays(controller.relays, backend().workspace().vocabulary());
    m_limit->setModified(false);
    m_relays->display(relays ? *relays : ChannelList());
    m_conditions->load(controller.conditions.join(u'\n'));
    m_leastOn->setText(unlessZero(controller.leastOn));
    m_leastOff->setText(unlessZero(controller.leastOff));
    m_overrideTime->setText(formatDuration(controller.overrideTime));
    showLimit();
}

void ControllerEditor::load()
{
    m_suggestedLimit.reset();
    display(storedIn(backend().workspace().automation().controllers,
                     {.conditions = {u"input %1 on"_s.arg(blankFor(ChannelKind::Input))}}));
}

void ControllerEditor::startFrom(const Controller &draft, std::optional<Millis> limit)
{
    setUnusedName(draft.name);
    m_suggestedLimit = limit;
    display(draft);
}

void ControllerEditor::followNames(const Workspace &before)
{
    m_relays->display(m_relays->chosen());
    ItemEditor::followNames(before);
}

std::optional<Millis> ControllerEditor::storedLimit() const
{
    const QList<Subject> relays = relaysIn(m_relays->chosen());
    const BoardEntry *board =
        relays.isEmpty() ? nullptr : backend().workspace().findBoard(relays.first().board);
    return board ? board->preferencesOf(*relays.first().channel).longestOn : std::nullopt;
}

// The limit belongs to the relay, so the field follows the choice of that until it is typed in.
void ControllerEditor::showLimit()
{
    if (!m_limit->isModified())
        m_limit->setText(unlessZero(storedLimit() ? storedLimit() : m_suggestedLimit));
}

Result<Edit> ControllerEditor::edit(const QString &name) const
{
    if (m_relays->chosen().isEmpty())
        return Error::badInput(tr("Choose the relay to keep on."));
    Controller controller = storedIn(backend().workspace().automation().controllers);
    controller.name = name;
    controller.relays = storedTextOf(m_relays->chosen(), backend().workspace().catalog());
    controller.conditions = m_conditions->conditions();
    Millis limit = 0ms;
    for (const auto &[field, time] :
         {std::pair(m_limit, &limit), std::pair(m_leastOn, &controller.leastOn),
          std::pair(m_leastOff, &controller.leastOff),
          std::pair(m_overrideTime, &controller.overrideTime)}) {
        const bool isNone = field->text().trimmed().isEmpty() && field != m_overrideTime;
        const Result<Millis> typed = isNone ? Result(0ms) : parseDuration(field->text());
        if (!typed)
            return typed.error().at(field->accessibleName());
        *time = *typed;
    }
    const std::optional<Millis> wanted = limit > 0ms ? std::optional(limit) : std::nullopt;
    return Edit(edit::PutController{item().name, controller, wanted != storedLimit(), wanted});
}

void ControllerEditor::showOutlook()
{
    const QList<ControllerStatus> &all = backend().status().controllers;
    const auto status = std::ranges::find(all, item().name, &ControllerStatus::name);
    const ControlState state = status == all.end() ? ControlState::Off : status->state;
    m_backToAuto->setVisible(state == ControlState::Tripped || state == ControlState::Paused
                             || state == ControlState::Overridden);
    m_asked = 0;
    if (!hasUnsavedChanges() && status != all.end())
        return m_outlook->display(status->reason, toneOf(state));

    m_outlookTimer.start(outlookInterval);
    const Result<Edit> change =
        m_conditions->verdict() && !name().isEmpty() ? edit(name()) : Error();
    if (!change)
        return m_outlook->clear();
    const Ticket<Done> asking = backend().ask(request::Preview{*change});
    m_asked = asking.request;
    asking.then(this, [this, request = asking.request](const Outcome &outlook) {
        if (m_asked == request)
            m_outlook->display(remarkOf(outlook), outlook ? Tone::Accent : Tone::Danger);
    });
}

} // namespace relaydeck
