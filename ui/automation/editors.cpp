#include "ui/automation/editors.h"

#include "app/backend/backend.h"
#include "app/core/duration.h"
#include "app/device/names.h"
#include "ui/automation/triggereditor.h"
#include "ui/dialogs/formdialog.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/widgets/label.h"

#include "app/workspace/scenes.h"
#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QListWidget>
#include <QPlainTextEdit>

namespace relaydeck {
namespace {

constexpr int boardRole = Qt::UserRole;
constexpr int indexRole = Qt::UserRole + 1;

template <typename Named>
Named storedOrNew(const QList<Named> &list, const QString &name)
{
    const Result<Named> found = findNamed(list, name);
    return found ? *found : Named();
}

/// A dialog with a name field, which stores what `make` gives for the name.
template <typename Named>
FormDialog *namedDialog(QWidget *parent, Backend &backend, const QString &title,
                        const QString &oldName, std::function<Result<Named>(const QString &)> make)
{
    auto *dialog = new FormDialog(parent, title, Text::tr("Save"));
    auto *name = new QLineEdit(oldName);
    dialog->addField(Text::tr("&Name"), name);
    dialog->setAction([=, &backend] {
        const Result<Named> item = make(name->text());
        return item ? backend.edit(edit::Put<Named>{oldName, *item}) : Reply::ready(item.error());
    });
    return dialog;
}

QPlainTextEdit *scriptField(const QString &text, const QString &example)
{
    auto *edit = new QPlainTextEdit(text);
    edit->setPlaceholderText(example);
    edit->setTabChangesFocus(true);
    edit->setFixedHeight(lines(6));
    return edit;
}

} // namespace

void editInterlock(QWidget *parent, Backend &backend, const QString &name)
{
    const Interlock stored = storedOrNew(backend.workspace().automation().interlocks, name);
    const Result<ChannelList> members = membersOf(stored, backend.workspace().catalog());
    auto *relays = new QListWidget;
    relays->setSpacing(lines(0.15));
    for (const Board *board : backend.boards()) {
        for (const int index :
             board->isGuest() ? QList<int>() : board->state().allRelays().indices()) {
            auto *item = new QListWidgetItem(
                u"%1: %2"_s.arg(board->name(),
                                titleOf(numberOf(index), board->state().relay(index).name)),
                relays);
            item->setData(boardRole, board->id());
            item->setData(indexRole, index);
            const bool member =
                members && std::ranges::any_of(*members, [&](const BoardChannels &part) {
                    return part.board == board->id() && part.channels.has(index);
                });
            item->setCheckState(member ? Qt::Checked : Qt::Unchecked);
        }
    }
    auto *deadTime = new QLineEdit(formatDuration(stored.deadTime));
    FormDialog *dialog = namedDialog<Interlock>(
        parent, backend, Text::tr("Interlock"), name,
        [=, &backend](const QString &wanted) -> Result<Interlock> {
            ChannelList ticked;
            for (int row = 0; row < relays->count(); ++row) {
                const QListWidgetItem &item = *relays->item(row);
                if (item.checkState() != Qt::Checked)
                    continue;
                if (ticked.isEmpty() || ticked.last().board != item.data(boardRole).toString())
                    ticked.append({item.data(boardRole).toString()});
                ticked.last().channels.set(item.data(indexRole).toInt());
            }
            if (ticked.isEmpty() || singleIndexOf(ticked))
                return Error::badInput(Text::tr("Tick two relays or more."));
            const Result<Millis> pause = parseDuration(deadTime->text());
            if (!pause)
                return pause.error();
            const Catalog &catalog = backend.workspace().catalog();
            if (!knowsAllOf(ticked, ChannelKind::Relay, catalog))
                return Error::badInput(Text::tr("One of these boards has been removed."));
            return Interlock{wanted, storedTextOf(ticked, catalog), *pause};
        });
    dialog->addField(Text::tr("&Relays"), relays);
    dialog->addField(Text::tr("&Dead time"), deadTime);
    dialog->form().addRow(Label::paragraph(
        Text::tr("At most one of them is on. This does not replace a wired interlock: a board's "
                 "own buttons can still break it for a moment.")));
    dialog->open();
}

void editSequence(QWidget *parent, Backend &backend, const QString &name)
{
    const Sequence stored = storedOrNew(backend.workspace().automation().sequences, name);
    auto *pane = new ScriptPane(backend, {.sequence = name});
    pane->load(stored);
    pane->setMinimumHeight(lines(18));
    FormDialog *dialog =
        namedDialog<Sequence>(parent, backend, Text::tr("Sequence"), name,
                              [pane](const QString &wanted) { return pane->sequence(wanted); });
    dialog->form().addRow(pane);
    dialog->show(); // Not modal: the panel and All off stay at hand while it runs.
}

void editRule(QWidget *parent, Backend &backend, const QString &name)
{
    const Rule stored = storedOrNew(backend.workspace().automation().rules, name);
    auto *when = new TriggerEditor(backend, stored.when);
    QPlainTextEdit *script =
        scriptField(stored.script, Text::tr("One command a line, as in: pulse Bench/1 5s"));
    auto *enabled = new QCheckBox(Text::tr("&Enabled"));
    enabled->setChecked(stored.enabled);
    auto *again = new QComboBox;
    again->addItems({Text::tr("Run once more afterwards"),
                     Text::tr("Start its wait or pulse afresh"), Text::tr("Ignore that")});
    // A rule that does not say is stored so again, unless the user chooses.
    const Rule::Again unspoken = name.isEmpty() ? Rule::Again::Restart : Rule::Again::Queue;
    again->setCurrentIndex(static_cast<int>(stored.again.value_or(unspoken)));
    auto *offWhenStopped =
        new QCheckBox(Text::tr("If it is cut short, send its later &offs at once"));
    offWhenStopped->setChecked(stored.offWhenStopped);

    FormDialog *dialog =
        namedDialog<Rule>(parent, backend, Text::tr("Rule"), name, [=](const QString &wanted) {
            const auto chosen = static_cast<Rule::Again>(again->currentIndex());
            return Rule{wanted,
                        when->text(),
                        script->toPlainText(),
                        enabled->isChecked(),
                        stored.again || chosen != unspoken ? std::optional(chosen) : std::nullopt,
                        offWhenStopped->isChecked()};
        });
    dialog->addField(Text::tr("&When"), when);
    dialog->addField(Text::tr("&Do"), script);
    dialog->addField(Text::tr("Fired &again"), again);
    dialog->form().addRow(QString(), offWhenStopped);
    dialog->form().addRow(QString(), enabled);
    if (const Result<Problem> problem = findNamed(backend.status().brokenRules, name))
        dialog->showProblem(problem->message);
    dialog->open();
}

void saveScene(QWidget *parent, Backend &backend, const QString &name)
{
    const Scene stored = storedOrNew(backend.workspace().automation().scenes, name);
    auto *takesOutputs = new QCheckBox(Text::tr("&Replace it with the present outputs"));
    takesOutputs->setChecked(name.isEmpty());
    FormDialog *dialog = namedDialog<Scene>(
        parent, backend, Text::tr("Scene"), name, [=, &backend](const QString &wanted) {
            return takesOutputs->isChecked() ? sceneOf(wanted, backend.boards())
                                             : Scene{wanted, stored.parts};
        });
    dialog->form().addRow(QString(), takesOutputs);
    dialog->form().setRowVisible(takesOutputs, !name.isEmpty());
    dialog->form().addRow(Label::paragraph(
        Text::tr("A scene stores the outputs of every board where they are known.")));
    dialog->open();
}

void editStartAndQuit(QWidget *parent, Backend &backend)
{
    auto *dialog = new FormDialog(parent, Text::tr("Start-up and quit actions"), Text::tr("Save"));
    QPlainTextEdit *onStart =
        scriptField(backend.workspace().automation().onStart, Text::tr("Nothing"));
    QPlainTextEdit *onQuit = scriptField(backend.workspace().automation().onQuit,
                                         Text::tr("Nothing. For example: all-off"));
    dialog->addField(Text::tr("At &start"), onStart);
    dialog->addField(Text::tr("At &quit"), onQuit);
    dialog->setAction([=, &backend] {
        return backend.edit(
            edit::SetActions{onStart->toPlainText().trimmed(), onQuit->toPlainText().trimmed()});
    });
    dialog->open();
}

} // namespace relaydeck
