#pragma once

#include "app/device/boardtype.h"
#include "ui/dialogs/formdialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace relaydeck {

class Backend;
class Board;
class ScanPane;
class ValuesForm;

/// Asks for a board's type, port and name, and adds it to the workspace. Opens no port before that.
class AddBoardDialog final : public FormDialog
{
    Q_OBJECT

public:
    /// With a board, it changes how that one is reached, and keeps its names.
    AddBoardDialog(QWidget *parent, Backend &backend, const Board *board = nullptr);

private:
    const BoardType &chosenType() const;
    BoardConfig config() const;
    void showType();
    Reply change(const BoardConfig &old);

    Backend &m_backend;
    QComboBox *m_type;
    Label *m_summary;
    QComboBox *m_port;
    QLineEdit *m_name;
    ScanPane *m_scan;
    QCheckBox *m_assumeLast;
    ValuesForm *m_options = nullptr;
    /// What the user has been told that the change would break.
    QString m_shownWarning;
};

} // namespace relaydeck
