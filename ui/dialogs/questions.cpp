#include "ui/dialogs/questions.h"

#include "app/core/duration.h"
#include "app/core/levels.h"
#include "ui/dialogs/formdialog.h"
#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace relaydeck {

FormDialog *tell(QWidget *parent, const QString &title, const QString &text)
{
    auto *dialog = new FormDialog(parent, title, Text::tr("Close"));
    dialog->form().addRow(Label::paragraph(text, Tone::Plain));
    dialog->buttons().button(QDialogButtonBox::Cancel)->hide();
    dialog->setAction([] { return Done(); });
    dialog->open();
    return dialog;
}

FormDialog *confirm(QWidget *parent, const QString &consequence, const QString &verb,
                    const std::function<void()> &handler)
{
    auto *dialog = new FormDialog(parent, verb, withoutMnemonic(verb));
    dialog->form().addRow(Label::paragraph(consequence, Tone::Plain));
    QPushButton *cancel = dialog->buttons().button(QDialogButtonBox::Cancel);
    cancel->setDefault(true);
    cancel->setFocus();
    dialog->setAction([] { return Done(); });
    QObject::connect(dialog, &QDialog::accepted, parent, handler);
    dialog->open();
    return dialog;
}

void confirmEdit(QWidget *parent, Backend &backend, const Edit &edit, const QString &question,
                 const QString &verb)
{
    const Result<Edited> trial = applyEdit(backend.workspace(), edit);
    const QString warning = trial ? trial->warning : QString();
    FormDialog *dialog = confirm(parent, (question + u"\n\n"_s + warning).trimmed(), verb, [] {});
    dialog->setAction([&backend, edit] { return backend.edit(edit); });
    dialog->showProblem(trial ? QString() : trial.error().message);
}

void askForText(QWidget *parent, const QString &title, const QString &suggestion,
                const std::function<Reply(const QString &)> &handler)
{
    auto *dialog = new FormDialog(parent, title, Text::tr("Save"));
    auto *field = new QLineEdit(suggestion);
    field->setMaxLength(longestName);
    field->selectAll();
    dialog->addField(Text::tr("&Name"), field);
    dialog->setAction([field, handler] {
        const QString text = field->text().simplified();
        return text.isEmpty() ? Reply::ready(Error::badInput(Text::tr("Type a name.")))
                              : handler(text);
    });
    dialog->open();
}

void askDuration(QWidget *parent, const QString &question, const QString &verb, Millis suggestion,
                 const std::function<void(Millis)> &handler)
{
    auto *dialog = new FormDialog(parent, Text::tr("Duration"), verb);
    auto *edit = new QLineEdit(formatDuration(suggestion));
    edit->setAccessibleName(question);
    edit->selectAll();
    dialog->form().addRow(Label::paragraph(question, Tone::Plain));
    dialog->form().addRow(edit);
    dialog->form().addRow(Label::paragraph(Text::tr("For example 250 ms, 5 s, 2 min or 1:30:00.")));
    dialog->setAction([edit, handler]() -> Outcome {
        const Result<Millis> duration = parsePositiveDuration(edit->text());
        if (!duration)
            return duration.error();
        handler(*duration);
        return Done();
    });
    edit->setFocus();
    dialog->open();
}

void askForAllAnalogOutputs(QWidget *parent, const BoardAccess &board)
{
    auto *dialog = new FormDialog(
        parent, Text::tr("Set all analog outputs of %1").arg(board.name()), Text::tr("Set"));
    QObject::connect(&board.model(), &QObject::destroyed, dialog, &QDialog::reject);
    QList<QLineEdit *> edits;
    for (int index = 0; index < board.state().count(ChannelKind::AnalogOutput); ++index) {
        const Channel &output = board.state().channel({ChannelKind::AnalogOutput, index});
        dialog->addField(withoutMnemonic(titleOf(numberOf(index), output.name)),
                         edits.emplace_back(new QLineEdit(
                             output.range.format(output.isKnown() ? output.value : 0))));
    }
    dialog->setAction([board, edits]() -> Outcome {
        command::Analog all{board.allChannels(ChannelKind::AnalogOutput)};
        for (int index = 0; const QLineEdit *edit : edits) {
            const Result<double> level = parseLevel(
                edit->text(), board.state().channel({ChannelKind::AnalogOutput, index++}).range);
            if (!level)
                return level.error();
            all.levels.append(*level);
        }
        board.execute(all);
        return Done();
    });
    dialog->open();
}

void askForAllRelays(QWidget *parent, const BoardAccess &board)
{
    constexpr int rows = 8;
    auto *dialog =
        new FormDialog(parent, Text::tr("Set all relays of %1").arg(board.name()), Text::tr("Set"));
    QObject::connect(&board.model(), &QObject::destroyed, dialog, &QDialog::reject);
    auto *grid = bare<QGridLayout>(nullptr, 0.3);
    QList<QCheckBox *> boxes;
    for (const int index : board.state().allRelays().indices()) {
        const Channel &relay = board.state().relay(index);
        QCheckBox *box = boxes.emplace_back(
            new QCheckBox(withoutMnemonic(titleOf(numberOf(index), relay.name))));
        box->setChecked(relay.isKnown() && relay.isOn());
        grid->addWidget(box, index % rows, index / rows);
    }
    dialog->form().addRow(
        Label::paragraph(Text::tr("Ticked relays go on, and all others off."), Tone::Plain));
    dialog->form().addRow(grid);
    dialog->setAction([board, boxes] {
        RelayMask on;
        for (int index = 0; index < boxes.size(); ++index)
            on.set(index, boxes[index]->isChecked());
        board.execute(command::Set{board.channels(on)});
        return Done();
    });
    dialog->open();
}

} // namespace relaydeck
