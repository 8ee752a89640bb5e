#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/theme.h"

#include <QButtonGroup>
#include <QWidget>

namespace relaydeck {

class Label;

Tone toneOf(ControlState state);
Tone toneOf(const RelayControl &control);

/// For a relay that has a controller: Auto, On and Off, why it is as it is, and how long an
/// override has left. Hidden for any other relay.
class ControlLine final : public QWidget
{
    Q_OBJECT

public:
    ControlLine(const BoardAccess &board, int index);

    /// Auto, On and Off, which the tile puts where it has room.
    QWidget &buttons() const { return *m_buttons; }

signals:
    void wanted(const relaydeck::Command &command);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    enum Mode { Auto, On, Off };

    void ask(int mode);
    void refresh();

    BoardAccess m_board;
    int m_index;
    QWidget *m_buttons;
    QButtonGroup *m_modes;
    Label *m_reason;
    Timer m_tick;
};

} // namespace relaydeck
