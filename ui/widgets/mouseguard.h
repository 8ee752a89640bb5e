#pragma once

#include <QPointer>
#include <QWidget>

namespace relaydeck {

/// Keeps the mouse from operating a control by accident. The wheel scrolls the page instead of
/// changing a value, and the second half of a double-click never lands on a control that has only
/// just come under the pointer, as a tile does when a dialog closes.
class MouseGuard final : public QObject
{
    Q_OBJECT

public:
    /// Does nothing unless the widget is a button, a combo box, a slider or a spin box.
    void protect(QWidget &widget);

    bool eventFilter(QObject *watched, QEvent *event) override;

private:
    QPointer<QObject> m_pressed;
    quint64 m_pressTime = 0;
};

} // namespace relaydeck
