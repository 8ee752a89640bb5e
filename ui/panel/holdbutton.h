#pragma once

#include <QPushButton>

namespace relaydeck {

/// A button for what may run only while it is pressed. Whatever could hide the release from it
/// counts as one: the pointer leaves, the focus or the window goes, another window opens. Only a
/// new press takes it up again.
class HoldButton final : public QPushButton
{
    Q_OBJECT

public:
    using QPushButton::QPushButton;

    /// Takes it for released, if it is held.
    void letGo();

signals:
    void heldChanged(bool isHeld);

protected:
    bool event(QEvent *event) override;
    bool eventFilter(QObject *watched, QEvent *event) override;

private:
    void hold();

    bool m_isHeld = false;
};

} // namespace relaydeck
