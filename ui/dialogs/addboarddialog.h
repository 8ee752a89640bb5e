#pragma once

#include "app/device/boardtype.h"
#include "ui/dialogs/formdialog.h"

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace relaydeck {

class BoardSet;
class Device;
class Station;
class ScanPane;
class ValuesForm;

/// Asks for a board's type, port and name, and adds it to the deck. Opens no port before that.
class AddBoardDialog final : public FormDialog
{
    Q_OBJECT

public:
    /// With a board, it changes how that one is reached, and keeps its names.
    AddBoardDialog(QWidget *parent, Station &station, const Device *board = nullptr);

private:
    const BoardType &chosenType() const;
    BoardConfig config() const;
    void showType();
    Outcome add();
    Outcome replace(const QString &oldName);

    Station &m_station;
    BoardSet &m_boardSet;
    QComboBox *m_type;
    Label *m_summary;
    QComboBox *m_port;
    QLineEdit *m_name;
    ScanPane *m_scan;
    QCheckBox *m_assumeLast;
    ValuesForm *m_options = nullptr;
};

} // namespace relaydeck
