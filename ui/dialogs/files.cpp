#include "ui/dialogs/files.h"

#include "protocols/common/basics.h"
#include "ui/widgets/dialogguard.h"

#include <QFileDialog>

namespace relaydeck {
namespace {

QFileDialog *makeFileDialog(QWidget *parent, const QString &title, const PathHandler &handler)
{
    auto *dialog = new QFileDialog(parent, title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    // A native dialog would swallow the shortcut of All off.
    dialog->setOption(QFileDialog::DontUseNativeDialog);
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, handler, Qt::QueuedConnection);
    return dialog;
}

} // namespace

void chooseFileToOpen(QWidget *parent, const QString &title, const QString &filter,
                      const PathHandler &handler)
{
    QFileDialog *dialog = makeFileDialog(parent, title, handler);
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->setNameFilters({filter, QFileDialog::tr("All files (*)")});
    openDialog(*dialog);
}

void chooseFileToSave(QWidget *parent, const QString &title, const QString &suggestion,
                      const PathHandler &handler)
{
    QFileDialog *dialog = makeFileDialog(parent, title, handler);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(QFileInfo(suggestion).suffix());
    dialog->setNameFilters({u"*."_s + dialog->defaultSuffix(), QFileDialog::tr("All files (*)")});
    dialog->selectFile(suggestion);
    openDialog(*dialog);
}

} // namespace relaydeck
