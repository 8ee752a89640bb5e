#include "ui/dialogs/files.h"

#include <QFileDialog>

namespace relaydeck {
namespace {

QFileDialog *makeFileDialog(QWidget *parent, const QString &title, const PathHandler &handler)
{
    auto *dialog = new QFileDialog(parent, title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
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
    dialog->open();
}

void chooseFileToSave(QWidget *parent, const QString &title, const QString &suggestion,
                      const PathHandler &handler)
{
    QFileDialog *dialog = makeFileDialog(parent, title, handler);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(QFileInfo(suggestion).suffix());
    dialog->selectFile(suggestion);
    dialog->open();
}

} // namespace relaydeck
