#pragma once

class QDialog;
class QObject;

namespace relaydeck {

/// Shows a dialog that keeps the user from the windows behind it, as a modal one would. Unlike
/// Qt's modality, it leaves All off within reach.
void openDialog(QDialog &dialog);

/// Makes this button or action work even while a dialog is open.
void letThroughDialogs(QObject &control);

/// The dialog that was opened last and is still open; else null.
QDialog *frontDialog();

} // namespace relaydeck
