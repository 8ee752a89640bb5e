#include "ui/widgets/mouseguard.h"

#include <QAbstractButton>
#include <QAbstractSpinBox>
#include <QApplication>
#include <QComboBox>
#include <QMouseEvent>
#include <QSlider>

namespace relaydeck {

void MouseGuard::protect(QWidget &widget)
{
    if (!qobject_cast<QComboBox *>(&widget) && !qobject_cast<QSlider *>(&widget)
        && !qobject_cast<QAbstractSpinBox *>(&widget) && !qobject_cast<QAbstractButton *>(&widget))
        return;
    widget.installEventFilter(this);
    if (widget.focusPolicy() == Qt::WheelFocus)
        widget.setFocusPolicy(Qt::StrongFocus);
}

bool MouseGuard::eventFilter(QObject *watched, QEvent *event)
{
    switch (event->type()) {
    case QEvent::Wheel:
        event->ignore();
        return true;
    case QEvent::MouseButtonPress:
        m_pressed = watched;
        m_pressTime = static_cast<QMouseEvent *>(event)->timestamp();
        return false;
    case QEvent::MouseButtonDblClick:
        return watched != m_pressed
               || static_cast<QMouseEvent *>(event)->timestamp() - m_pressTime
                      > quint64(QApplication::doubleClickInterval());
    default:
        return false;
    }
}

} // namespace relaydeck
