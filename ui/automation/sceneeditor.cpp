#include "ui/automation/sceneeditor.h"

#include "app/core/levels.h"
#include "app/workspace/parsedcontroller.h"

#include <QGridLayout>

namespace relaydeck {

SceneEditor::SceneEditor(Backend &backend, const AutomationStatus &status, const QString &name)
    : ItemEditor(backend, status, {ItemKind::Scene, name}), m_boards(bare<QVBoxLayout>())
{
    auto *links = new FlowLayout;
    QPushButton *take = makeLink(tr("Take the present state"));
    QPushButton *leave = makeLink(tr("Leave all"));
    links->addWidget(take);
    links->addWidget(leave);
    form().addLayout(links);
    form().addLayout(m_boards);
    connect(take, &QPushButton::clicked, this,
            [this] { display(presentOutputsOf(this->backend().boards())); });
    connect(leave, &QPushButton::clicked, this, [this] { display({}); });
    addAction(tr("App&ly"), [this] {
        if (item().name.isEmpty() || hasUnsavedChanges())
            return Reply::ready(Error::badInput(tr("Save it first.")));
        return Reply(this->backend().execute(
            command::ApplyScene{storedIn(this->backend().workspace().automation().scenes).id}));
    });
    revert();
}

void SceneEditor::makeRows()
{
    delete std::exchange(m_rows, new QWidget);
    m_relays.clear();
    m_levels.clear();
    auto *grid = bare<QGridLayout>(m_rows, 0.15);
    constexpr int spareColumn = 4;
    grid->setColumnMinimumWidth(0, lines(11));
    grid->setColumnStretch(spareColumn, 1);
    for (const Catalog::BoardNames &board : backend().workspace().catalog().boards()) {
        auto *heading = new Label(board.name, Tone::Plain, Label::Size::Strong);
        heading->setContentsMargins(0, lines(0.4), 0, 0);
        grid->addWidget(heading, grid->rowCount(), 0, 1, -1);
        for (const ChannelKind kind : {ChannelKind::Relay, ChannelKind::AnalogOutput}) {
            for (int index = 0; index < board.count(kind); ++index) {
                const int row = grid->rowCount();
                const QString title = titleOf(numberOf(index), board.channels[kind].at(index).name);
                const QString fullName = tr("%1 of %2").arg(title, board.name);
                grid->addWidget(new Label(title), row, 0);
                if (kind == ChannelKind::AnalogOutput) {
                    QLineEdit *field = m_levels[{board.id, index}] =
                        makeField(7, tr("leave, or %1").arg(board.rangeOf({kind, index}).unit));
                    field->setAccessibleName(fullName);
                    connect(field, &QLineEdit::textChanged, this, &SceneEditor::noteEdit);
                    grid->addWidget(field, row, 1, 1, spareColumn - 1);
                    continue;
                }
                if (!controllersOf({board.id, ChannelId::relay(index)}, backend().workspace())
                         .isEmpty()) {
                    auto *note = new Label(tr("overrides its controller for a time"), Tone::Muted,
                                           Label::Size::Small);
                    note->ignoreTextWidth();
                    note->setIndent(lines(0.4));
                    grid->addWidget(note, row, spareColumn);
                }
                QButtonGroup *group = m_relays[{board.id, index}] = new QButtonGroup(m_rows);
                for (int choice = On; const QString &label : {tr("On"), tr("Off"), tr("Leave")}) {
                    auto *button = new QPushButton(label);
                    button->setCheckable(true);
                    button->setAccessibleName(tr("%1: %2").arg(fullName, label));
                    group->addButton(button, choice++);
                    grid->addWidget(button, row, choice);
                }
                connect(group, &QButtonGroup::idToggled, this, &SceneEditor::noteEdit);
            }
        }
    }
    m_boards->addWidget(m_rows);
}

void SceneEditor::display(const QList<BoardOutputs> &outputs)
{
    const auto of = [&outputs](const QString &board) {
        const auto found = std::ranges::find(outputs, board, &BoardOutputs::board);
        return found == outputs.end() ? BoardOutputs() : *found;
    };
    for (const auto &[relay, group] : m_relays) {
        const BoardOutputs own = of(relay.first);
        const auto unlessOn = own.off.has(relay.second) ? Off : Leave;
        group->button(own.on.has(relay.second) ? On : unlessOn)->setChecked(true);
    }
    for (const auto &[output, field] : m_levels) {
        const BoardOutputs own = of(output.first);
        const Catalog &catalog = backend().workspace().catalog();
        const Range range = catalog.boards()
                                .value(catalog.findId(output.first).value_or(-1))
                                .rangeOf({ChannelKind::AnalogOutput, output.second});
        field->setText(own.levels.contains(output.second)
                           ? range.format(own.levels.value(output.second))
                           : QString());
    }
}

void SceneEditor::load()
{
    const Workspace &workspace = backend().workspace();
    const Result<QList<BoardOutputs>> stored =
        outputsOf(storedIn(workspace.automation().scenes), workspace);
    makeRows();
    display(stored ? *stored : QList<BoardOutputs>());
}

void SceneEditor::followNames(const Workspace & /*before*/)
{
    QMap<std::pair<QString, int>, int> choices;
    QMap<std::pair<QString, int>, QString> typed;
    for (const auto &[relay, group] : m_relays)
        choices.insert(relay, group->checkedId());
    for (const auto &[output, field] : m_levels)
        typed.insert(output, field->text());
    makeRows();
    for (const auto &[relay, group] : m_relays)
        group->button(choices.value(relay, Leave))->setChecked(true);
    for (const auto &[output, field] : m_levels)
        field->setText(typed.value(output));
}

Result<QList<BoardOutputs>> SceneEditor::outputs() const
{
    QList<BoardOutputs> all;
    for (const Catalog::BoardNames &board : backend().workspace().catalog().boards()) {
        BoardOutputs own{board.id};
        for (int index = 0; index < board.count(ChannelKind::Relay); ++index) {
            own.on.set(index, m_relays.at({board.id, index})->checkedId() == On);
            own.off.set(index, m_relays.at({board.id, index})->checkedId() == Off);
        }
        for (int index = 0; index < board.count(ChannelKind::AnalogOutput); ++index) {
            const QLineEdit &field = *m_levels.at({board.id, index});
            if (field.text().trimmed().isEmpty())
                continue;
            const Result<double> levels =
                parseLevel(field.text(), board.rangeOf({ChannelKind::AnalogOutput, index}));
            if (!levels)
                return levels.error().at(field.accessibleName());
            own.levels.insert(index, *levels);
        }
        if (own != BoardOutputs{board.id})
            all.append(own);
    }
    return all;
}

Result<Edit> SceneEditor::edit(const QString &name) const
{
    const Result<QList<BoardOutputs>> chosen = outputs();
    if (chosen && chosen->isEmpty())
        return Error::badInput(
            tr("Set at least one output to on or off, or take the present state."));
    const Result<Scene> scene =
        chosen ? sceneOf(name, *chosen, backend().workspace().catalog()) : chosen.error();
    return scene ? Result(Edit(edit::Put<Scene>{item().name, *scene})) : scene.error();
}

} // namespace relaydeck
