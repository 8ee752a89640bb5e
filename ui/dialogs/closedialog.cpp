#include "ui/dialogs/closedialog.h"

#include "app/backend/backend.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/label.h"

#include <QCheckBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

namespace relaydeck {

namespace {

Future<bool> acceptanceOf(const QDialog *dialog)
{
    const Promise<bool> answer;
    QObject::connect(dialog, &QDialog::finished, dialog,
                     [answer](int result) { answer.finish(result == QDialog::Accepted); });
    return answer.future();
}

} // namespace

Future<bool> askToCloseAnyway(QWidget *parent, const QStringList &losses)
{
    return acceptanceOf(confirm(parent, losses.join(u"\n\n"), Text::tr("Close anyway"), [] {}));
}

Future<bool> askAboutWhatStaysOn(QWidget *parent, Backend &backend)
{
    const ChannelList relays = backend.relaysWhere(&BoardState::leftOnByRules);
    if (relays.isEmpty())
        return Future<bool>::ready(true);

    auto *dialog =
        new FormDialog(parent, Text::tr("Stop and quit"), Text::tr("Switch off and quit"));
    dialog->form().addRow(Label::paragraph(
        Text::tr("A rule has switched this on, and once Relaydeck has quit, no rule switches it "
                 "off: %1.")
            .arg(backend.fullNamesOf(relays)),
        Tone::Plain));
    dialog->setAction(
        [&backend, relays] { return Reply(backend.execute(command::Switch{relays, false})); });
    QPushButton *leave = dialog->buttons().addButton(Text::tr("Leave on and quit"),
                                                     QDialogButtonBox::DestructiveRole);
    leave->setAutoDefault(false);
    QObject::connect(leave, &QPushButton::clicked, dialog,
                     [dialog] { dialog->done(QDialog::Accepted); });
    dialog->open();
    return acceptanceOf(dialog);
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
