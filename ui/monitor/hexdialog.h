#pragma once

#include "app/core/result.h"

#include <QDialog>

class QComboBox;
class QLineEdit;
class QPushButton;

namespace relaydeck {

class Backend;
class FrameInspector;
class Label;
struct BoardType;

/// Explains pasted hex as it is typed and, after a warning, sends it to a board.
class HexDialog final : public QDialog
{
    Q_OBJECT

public:
    HexDialog(QWidget *parent, Backend &backend);

private:
    const BoardType &chosenType() const;
    void refresh();
    void send();

    Backend &m_backend;
    QComboBox *m_target;
    QLineEdit *m_hex;
    FrameInspector *m_inspector;
    Label *m_status;
    QPushButton *m_send;
    QByteArray m_request;
};

} // namespace relaydeck
