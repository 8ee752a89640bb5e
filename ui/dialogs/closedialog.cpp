#include "ui/dialogs/closedialog.h"

#include "app/backend/backend.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

namespace relaydeck {

QStringList lossesOnClosing(const Backend &backend, const Outcome &saved)
{
    if (!saved)
        return {Text::tr("Closing loses your latest changes, unless you save a copy first. %1")
                    .arg(saved.error().message)};
    if (!backend.status().path.isEmpty())
        return {};

    QStringList losses;
    QStringList realBoards;
    for (const Board *board : backend.boards()) {
        if (!board->isSimulated())
            realBoards.append(board->name());
    }
    if (!realBoards.isEmpty())
        losses.append(
            Text::tr("This workspace is saved nowhere, so closing forgets the real boards "
                     "in it: %1. File → Save as keeps them.")
                .arg(realBoards.join(u", ")));
    if (!std::ranges::all_of(backend.activities(), &ActivityInfo::isPassive))
        losses.append(Text::tr("The computer is timing a relay. Closing ends its pulses and "
                               "sequences now, sends its delayed offs and drops its delayed ons."));
    return losses;
}

Future<bool> askToCloseAnyway(QWidget *parent, const QStringList &losses)
{
    const Promise<bool> answer;
    const FormDialog *dialog =
        confirm(parent, losses.join(u"\n\n"), Text::tr("Close anyway"), [] {});
    QObject::connect(dialog, &QDialog::finished, dialog,
                     [answer](int result) { answer.finish(result == QDialog::Accepted); });
    return answer.future();
}

Future<bool> askAboutWhatStaysOn(QWidget *parent, Backend &backend)
{
    ChannelList relays;
    QStringList names;
    for (const Board *board : backend.boards()) {
        const RelayMask on = board->state().leftOnByRules();
        if (on.any())
            relays.append({board->id(), on});
        for (const int index : on.indices())
            names.append(board->name() + u'/' + board->state().relay(index).name);
    }
    if (relays.isEmpty())
        return Future<bool>::ready(true);

    auto *dialog =
        new FormDialog(parent, Text::tr("Stop and quit"), Text::tr("Switch off and quit"));
    dialog->form().addRow(Label::paragraph(
        Text::tr("A rule has switched this on, and once Relaydeck has quit, no rule switches it "
                 "off: %1.")
            .arg(names.join(u", ")),
        Tone::Plain));
    dialog->setAction(
        [&backend, relays] { return Reply(backend.execute(command::Switch{relays, false})); });
    QPushButton *leave = dialog->buttons().addButton(Text::tr("Leave on and quit"),
                                                     QDialogButtonBox::DestructiveRole);
    leave->setAutoDefault(false);
    QObject::connect(leave, &QPushButton::clicked, dialog,
                     [dialog] { dialog->done(QDialog::Accepted); });
    const Promise<bool> answer;
    QObject::connect(dialog, &QDialog::finished, dialog,
                     [answer](int result) { answer.finish(result == QDialog::Accepted); });
    dialog->open();
    return answer.future();
}

Future<UserSettings::Closing> askHowToClose(QWidget *parent, const QStringList &reasons)
{
    using Closing = UserSettings::Closing;
    auto *dialog = new FormDialog(parent, Text::tr("Close the window"), Text::tr("Keep running"));
    auto *remember = new QCheckBox(Text::tr("&Remember my choice"));
    dialog->form().addRow(Label::paragraph(reasons.join(u' '), Tone::Plain));
    dialog->form().addRow(Label::paragraph(
        Text::tr("Relaydeck can keep running without its window; start it again to get the window "
                 "back. Stopping ends all of this now, and sends the offs that are due.")));
    dialog->form().addRow(remember);

    const Promise<Closing> answer;
    const auto choose = [remember, answer](Closing closing) {
        if (remember->isChecked())
            UserSettings::update([closing](UserSettings &settings) { settings.closing = closing; });
        answer.finish(closing);
        return Done();
    };
    dialog->setAction([choose] { return choose(Closing::KeepsRunning); });
    QPushButton *stop =
        dialog->buttons().addButton(Text::tr("Stop and quit"), QDialogButtonBox::DestructiveRole);
    stop->setAutoDefault(false);
    QObject::connect(stop, &QPushButton::clicked, dialog, [dialog, choose] {
        choose(Closing::Stops);
        dialog->reject();
    });
    QObject::connect(dialog, &QDialog::rejected, dialog,
                     [answer] { answer.finish(Closing::Asks); });
    dialog->open();
    return answer.future();
}

} // namespace relaydeck
