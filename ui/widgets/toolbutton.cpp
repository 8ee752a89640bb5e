#include "ui/widgets/toolbutton.h"

namespace relaydeck {

QToolButton *makeToolButton(const QString &text, const QObject *context,
                            const std::function<void()> &action)
{
    auto *button = new QToolButton;
    button->setText(text);
    button->setAutoRaise(true);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QObject::connect(button, &QToolButton::clicked, context, action);
    return button;
}

QToolButton *makeIconButton(Glyph glyph, const QString &name, const QObject *context,
                            const std::function<void()> &action)
{
    QToolButton *button = makeToolButton({}, context, action);
    button->setToolButtonStyle(Qt::ToolButtonIconOnly);
    button->setIcon(ownIcon(glyph));
    button->setToolTip(name);
    button->setAccessibleName(name);
    return button;
}

} // namespace relaydeck
