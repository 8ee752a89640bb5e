#pragma once

#include "app/core/result.h"

#include <QDialog>

class QComboBox;
class QLineEdit;
class QPushButton;

namespace relaydeck {

class Executor;
class FrameInspector;
class Label;
struct BoardType;

/// Explains pasted hex as it is typed and, after a warning, sends it to a board.
class HexDialog final : public QDialog
{
    Q_OBJECT

public:
    HexDialog(QWidget *parent, Executor &executor);

private:
    const BoardType &chosenType() const;
    void refresh();
    void send();

    Executor &m_executor;
    QComboBox *m_target;
    QLineEdit *m_hex;
    FrameInspector *m_inspector;
    Label *m_status;
    QPushButton *m_send;
    QByteArray m_request;
};

} // namespace relaydeck
