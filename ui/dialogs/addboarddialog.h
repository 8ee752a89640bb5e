#pragma once

#include "app/device/boardtype.h"
#include "ui/dialogs/formdialog.h"

class QComboBox;
class QLineEdit;

namespace relaydeck {

class Deck;
class ScanPane;
class ValuesForm;

/// Asks for a board's type, port and name, and adds it to the deck. Opens no port before that.
class AddBoardDialog final : public FormDialog
{
    Q_OBJECT

public:
    AddBoardDialog(QWidget *parent, Deck &deck);

private:
    const BoardType &chosenType() const;
    BoardConfig config() const;
    void showType();
    Outcome add();

    Deck &m_deck;
    QComboBox *m_type;
    Label *m_summary;
    QComboBox *m_port;
    QLineEdit *m_name;
    ScanPane *m_scan;
    ValuesForm *m_options = nullptr;
};

} // namespace relaydeck
