#include "ui/panel/morebutton.h"

#include "ui/widgets/label.h"

#include <QMenu>

namespace relaydeck {

MoreButton::MoreButton(const QString &name, std::function<void(QMenu &)> fill)
    : m_fill(std::move(fill))
{
    setText(QStringLiteral("•••"));
    setFont(Label::fontFor(Label::Size::Small));
    setAutoRaise(true);
    setFixedHeight(lines(1.1));
    setToolTip(name);
    setAccessibleName(name);
    connect(this, &QToolButton::clicked, this, [this] { popUp(mapToGlobal(rect().bottomLeft())); });
}

void MoreButton::popUp(const QPoint &position)
{
    auto *menu = new QMenu(this);
    menu->setFont(parentWidget()->font());
    menu->setAttribute(Qt::WA_DeleteOnClose);
    m_fill(*menu);
    menu->popup(position);
}

} // namespace relaydeck
