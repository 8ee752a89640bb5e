#include "ui/panel/holdbutton.h"

#include <QApplication>
#include <QMouseEvent>

namespace relaydeck {

void HoldButton::hold()
{
    if (!isEnabled() || std::exchange(m_isHeld, true))
        return;
    qApp->installEventFilter(this);
    setDown(true);
    emit heldChanged(true);
}

void HoldButton::letGo()
{
    if (!std::exchange(m_isHeld, false))
        return;
    qApp->removeEventFilter(this);
    setDown(false);
    emit heldChanged(false);
}

bool HoldButton::event(QEvent *event)
{
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseButtonDblClick:
        if (static_cast<QMouseEvent *>(event)->button() == Qt::LeftButton)
            hold();
        return true;
    case QEvent::MouseMove:
        if (const auto *move = static_cast<QMouseEvent *>(event);
            !rect().contains(move->position().toPoint())
            || !move->buttons().testFlag(Qt::LeftButton))
            letGo();
        return true;
    case QEvent::KeyPress:
        if (const auto *key = static_cast<QKeyEvent *>(event); key->key() == Qt::Key_Space) {
            if (!key->isAutoRepeat())
                hold();
            return true;
        }
        letGo();
        break;
    case QEvent::Leave:
    case QEvent::FocusOut:
    case QEvent::WindowDeactivate:
    case QEvent::Hide:
    case QEvent::EnabledChange:
        letGo();
        break;
    default:
        break;
    }
    return QPushButton::event(event);
}

// It sees the whole program's events while the button is held, since a release may go elsewhere.
bool HoldButton::eventFilter(QObject *watched, QEvent *event)
{
    const auto *widget = qobject_cast<QWidget *>(watched);
    const QEvent::Type type = event->type();
    if (type == QEvent::MouseButtonRelease || type == QEvent::TouchCancel
        || (type == QEvent::KeyRelease && !static_cast<QKeyEvent *>(event)->isAutoRepeat())
        || (type == QEvent::Show && widget && widget->isWindow()
            && widget->windowType() != Qt::ToolTip))
        letGo();
    return type == QEvent::KeyRelease && watched == this;
}

} // namespace relaydeck
