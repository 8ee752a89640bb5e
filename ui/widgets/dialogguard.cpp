#include "ui/widgets/dialogguard.h"

#include <QApplication>
#include <QDialog>
#include <QEvent>

namespace relaydeck {
namespace {

constexpr auto passesProperty = "passesDialogs";

QList<QDialog *> &guardedDialogs()
{
    static QList<QDialog *> dialogs;
    return dialogs;
}

class DialogGuard final : public QObject
{
public:
    explicit DialogGuard(QDialog &dialog) : QObject(&dialog), m_dialog(dialog)
    {
        guardedDialogs().append(&dialog);
        QCoreApplication::instance()->installEventFilter(this);
    }
    ~DialogGuard() override { guardedDialogs().removeOne(&m_dialog); }

    bool eventFilter(QObject *watched, QEvent *event) override
    {
        static constexpr std::array inputs{QEvent::MouseButtonPress,  QEvent::MouseButtonDblClick,
                                           QEvent::KeyPress,          QEvent::ContextMenu,
                                           QEvent::Shortcut,          QEvent::Close,
                                           QEvent::MouseButtonRelease};
        const QEvent::Type type = event->type();
        if (std::ranges::count(inputs, type) == 0
            || (type == QEvent::Close && !event->spontaneous()))
            return false;
        // A button that loses the focus while it is down is not clicked, so for a control that is
        // let through, the dialog is activated only at the release.
        const bool isLetThrough = watched->property(passesProperty).toBool();
        const bool isRelease = type == QEvent::MouseButtonRelease;
        if (isLetThrough != isRelease)
            return false;
        const QWidget *target = type == QEvent::Shortcut ? QApplication::activeWindow()
                                                         : qobject_cast<QWidget *>(watched);
        if (!target || !m_dialog.isVisible() || !isBehind(target->window()))
            return false;
        m_dialog.raise();
        m_dialog.activateWindow();
        if (isLetThrough)
            return false;
        event->setAccepted(type != QEvent::Close);
        return true;
    }

private:
    bool isBehind(const QWidget *window) const
    {
        const QWidget *ancestor = m_dialog.parentWidget();
        while (ancestor && ancestor != window)
            ancestor = ancestor->parentWidget();
        return ancestor != nullptr;
    }

    QDialog &m_dialog;
};

} // namespace

void openDialog(QDialog &dialog)
{
    new DialogGuard(dialog);
    dialog.show();
}

void letThroughDialogs(QObject &control)
{
    control.setProperty(passesProperty, true);
}

QDialog *frontDialog()
{
    const auto front = std::find_if(guardedDialogs().crbegin(), guardedDialogs().crend(),
                                    std::mem_fn(&QDialog::isVisible));
    return front == guardedDialogs().crend() ? nullptr : *front;
}

} // namespace relaydeck
