#include "ui/automation/editors.h"

#include "app/core/duration.h"
#include "app/device/names.h"
#include "app/station/rules.h"
#include "app/station/scenes.h"
#include "app/station/station.h"
#include "ui/automation/triggereditor.h"
#include "ui/dialogs/formdialog.h"
#include "ui/dialogs/scriptpane.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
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
FormDialog *namedDialog(QWidget *parent, Station &station, const QString &title,
                        const QString &oldName, QList<Named> Automation::*list,
                        std::function<Result<Named>(const QString &)> make)
{
    auto *dialog = new FormDialog(parent, title, Text::tr("Save"));
    auto *name = new QLineEdit(oldName);
    dialog->addField(Text::tr("&Name"), name);
    dialog->setAction([=, &station]() -> Outcome {
        const QString wanted = name->text().simplified();
        if (wanted.compare(oldName, Qt::CaseInsensitive) != 0
            && findNamed(station.executor().automation().*list, wanted))
            return Error::badInput(
                Text::tr("There is already a \"%1\": choose another name.").arg(wanted));
        const Outcome named =
            wanted == oldName && !oldName.isEmpty() ? Done() : checkNewName(name->text());
        const Result<Named> item = named ? make(wanted) : named.error();
        if (!item)
            return item.error();
        return station.automate([&](Automation &automation) {
            std::ignore = wanted == oldName || removeNamed(automation.*list, oldName);
            putNamed(automation.*list, *item);
            return Done();
        });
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

void editInterlock(QWidget *parent, Station &station, const QString &name)
{
    const Interlock stored = storedOrNew(station.executor().automation().interlocks, name);
    const Result<QList<BoardChannel>> members = membersOf(stored, station.boardSet());
    auto *relays = new QListWidget;
    relays->setSpacing(lines(0.15));
    for (Device *board : station.boardSet().devices()) {
        for (const int index : board->state().allRelays().indices()) {
            auto *item = new QListWidgetItem(
                u"%1: %2"_s.arg(board->name(),
                                titleOf(numberOf(index), board->state().relay(index).name)),
                relays);
            item->setData(boardRole, board->name());
            item->setData(indexRole, index);
            const bool member =
                members
                && std::any_of(members->begin(), members->end(), [&](const BoardChannel &relay) {
                       return relay.device == board && relay.id.index == index;
                   });
            item->setCheckState(member ? Qt::Checked : Qt::Unchecked);
        }
    }
    auto *deadTime = new QLineEdit(formatDuration(stored.deadTime));
    FormDialog *dialog = namedDialog<Interlock>(
        parent, station, Text::tr("Interlock"), name, &Automation::interlocks,
        [=, &station](const QString &wanted) -> Result<Interlock> {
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
            if (const auto boards = findBoards(ticked, station.boardSet()); !boards || !pause)
                return pause ? boards.error() : pause.error();
            return Interlock{wanted, storedTextOf(ticked, station.boardSet().catalog()), *pause};
        });
    dialog->addField(Text::tr("&Relays"), relays);
    dialog->addField(Text::tr("&Dead time"), deadTime);
    dialog->form().addRow(Label::paragraph(
        Text::tr("At most one of them is on. This does not replace a wired interlock: a board's "
                 "own buttons can still break it for a moment.")));
    dialog->open();
}

void editSequence(QWidget *parent, Station &station, const QString &name)
{
    const Sequence stored = storedOrNew(station.executor().automation().sequences, name);
    auto *pane = new ScriptPane(station.executor(),
                                {.cause = Cause::Sequence, .author = Sequence::authorOf(name)});
    pane->load(stored);
    pane->setMinimumHeight(lines(18));
    FormDialog *dialog = namedDialog<Sequence>(
        parent, station, Text::tr("Sequence"), name, &Automation::sequences,
        [pane, &station](const QString &wanted) -> Result<Sequence> {
            const Outcome checked =
                pane->isRunning() ? Error::badInput(Text::tr("It is running: stop it first."))
                                  : checkScript(pane->sequence(wanted).script, station.executor());
            return checked ? Result(pane->sequence(wanted)) : checked.error();
        });
    dialog->form().addRow(pane);
    dialog->show(); // Not modal: the panel and All off stay at hand while it runs.
}

void editRule(QWidget *parent, Station &station, const QString &name)
{
    const Rule stored = storedOrNew(station.executor().automation().rules, name);
    auto *when = new TriggerEditor(station.boardSet(), stored.when);
    QPlainTextEdit *script =
        scriptField(stored.script, Text::tr("One command a line, as in: pulse Bench/1 5s"));
    auto *enabled = new QCheckBox(Text::tr("&Enabled"));
    enabled->setChecked(stored.enabled);
    FormDialog *dialog = namedDialog<Rule>(
        parent, station, Text::tr("Rule"), name, &Automation::rules,
        [=, &station](const QString &wanted) -> Result<Rule> {
            const Rule rule{wanted, when->text(), script->toPlainText(), enabled->isChecked()};
            const Outcome checked = Rules::check(rule, station.executor());
            return checked ? Result(rule) : checked.error();
        });
    dialog->addField(Text::tr("&When"), when);
    dialog->addField(Text::tr("&Do"), script);
    dialog->form().addRow(QString(), enabled);
    dialog->open();
}

void saveScene(QWidget *parent, Station &station, const QString &name)
{
    FormDialog *dialog =
        namedDialog<Scene>(parent, station, Text::tr("Scene"), name, &Automation::scenes,
                           [&station](const QString &wanted) {
                               return sceneOf(wanted, station.boardSet().devices());
                           });
    dialog->form().addRow(Label::paragraph(
        Text::tr("Stores the outputs as they are now, on every board where they are known.")));
    dialog->open();
}

void editStartAndQuit(QWidget *parent, Station &station)
{
    auto *dialog = new FormDialog(parent, Text::tr("Start-up and quit actions"), Text::tr("Save"));
    QPlainTextEdit *onStart =
        scriptField(station.executor().automation().onStart, Text::tr("Nothing"));
    QPlainTextEdit *onQuit = scriptField(station.executor().automation().onQuit,
                                         Text::tr("Nothing. For example: all-off"));
    dialog->addField(Text::tr("At &start"), onStart);
    dialog->addField(Text::tr("At &quit"), onQuit);
    dialog->setAction([=, &station] {
        return station.automate([&](Automation &automation) {
            automation.onStart = onStart->toPlainText().trimmed();
            automation.onQuit = onQuit->toPlainText().trimmed();
            const Outcome first = checkScript(automation.onStart, station.executor());
            return first ? checkScript(automation.onQuit, station.executor()) : first;
        });
    });
    dialog->open();
}

} // namespace relaydeck
