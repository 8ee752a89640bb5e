#include "ui/dialogs/computerdialog.h"

#include "ui/dialogs/formdialog.h"
#include "ui/widgets/label.h"
#include "ui/window/usersettings.h"

#include <QComboBox>
#include <QLineEdit>

namespace relaydeck {

void openComputerDialog(
    QWidget *parent,
    const std::function<void(const SshTarget &, const Promise<Outcome> &)> &connect)
{
    auto *dialog = new FormDialog(parent, Text::tr("Connect to computer"), Text::tr("Connect"));
    const QList<SshTarget> recent = UserSettings::current().recentComputers;
    auto *host = new QComboBox;
    host->setEditable(true);
    host->setInsertPolicy(QComboBox::NoInsert);
    host->lineEdit()->setPlaceholderText(Text::tr("Such as pi@shed.local"));
    for (const SshTarget &computer : recent)
        host->addItem(computer.host);
    auto *workspace = new QLineEdit(recent.value(0).workspace);
    workspace->setPlaceholderText(Text::tr("That user's own, or a path there"));
    QObject::connect(host, &QComboBox::activated, workspace, [workspace, recent](int index) {
        workspace->setText(recent.value(index).workspace);
    });
    dialog->addField(Text::tr("&Host"), host);
    dialog->addField(Text::tr("&Workspace"), workspace);
    const QString help = Text::tr("Relaydeck must be running there. This uses ssh with your own "
                                  "keys and configuration, and never asks for a password.");
    Label *remark = Label::paragraph(help);
    dialog->form().addRow(remark);
    dialog->setAction([=] {
        dialog->showProblem({});
        remark->display(Text::tr("Connecting…"), Tone::Accent);
        const Promise<Outcome> answer;
        QObject::connect(dialog, &QDialog::rejected, dialog,
                         [answer] { answer.finish(Error::cancelled(Text::tr("Cancelled."))); });
        connect({host->currentText().trimmed(), workspace->text().trimmed()}, answer);
        const Reply connecting = answer.future();
        connecting.then(remark,
                        [remark, help](const Outcome &) { remark->display(help, Tone::Muted); });
        return connecting;
    });
    dialog->open();
}

} // namespace relaydeck
