#include "tests/ui/windowrig.h"

#include <QApplication>
#include <QComboBox>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QTabBar>
#include <QTest>

namespace relaydeck::test {

QWidget *findWidget(const QWidget &parent, const QString &name, const QMetaObject &type)
{
    const QWidget *modal = QApplication::activeModalWidget();
    for (QWidget *widget : (modal ? *modal : parent).findChildren<QWidget *>()) {
        const auto *button = qobject_cast<QAbstractButton *>(widget);
        const bool named =
            widget->accessibleName() == name || (button && button->text().remove(u'&') == name);
        if (named && widget->isVisible() && type.cast(widget))
            return widget;
    }
    return nullptr;
}

WindowRig::WindowRig(const QString &type, const Options &options) : Rig(type, options)
{
    window.show();
    if (!QTest::qWaitForWindowActive(&window))
        qFatal("The window did not appear.");
    clock.advanceUntil([this] { return state().isUsable(); });
    settle();
    takeSent();
}

void WindowRig::click(const QString &name)
{
    QAbstractButton &button = find(name);
    QTest::mouseClick(&button, Qt::LeftButton, {}, {button.height() / 2, button.height() / 2});
    settle();
}

void WindowRig::typeInto(const QString &name, const QString &text)
{
    auto &edit = find<QLineEdit>(name);
    edit.selectAll();
    edit.insert(text);
    settle();
}

void WindowRig::choose(const QString &name, const QString &item)
{
    auto &box = find<QComboBox>(name);
    QTest::keyClick(&box, Qt::Key_Home);
    for (int step = 0; step < box.count() && !box.currentText().startsWith(item); ++step)
        QTest::keyClick(&box, Qt::Key_Down);
    settle();
}

void WindowRig::pick(const QString &entry)
{
    auto *open = qobject_cast<QMenu *>(QApplication::activePopupWidget());
    for (QMenu *menu : open ? QList{open} : window.findChildren<QMenu *>()) {
        for (QAction *action : menu->actions()) {
            if (action->text().remove(u'&').startsWith(entry) && action->isEnabled()) {
                menu->close();
                action->trigger();
                return settle();
            }
        }
    }
    qFatal("No menu has \"%s\"", qPrintable(entry));
}

void WindowRig::openTab(const QString &bar, int index)
{
    auto &tabs = find<QTabBar>(bar);
    QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(index).center());
    settle();
}

QString WindowRig::visibleText() const
{
    QStringList texts;
    for (const QLabel *label : window.findChildren<QLabel *>()) {
        if (label->isVisible())
            texts.append(label->text());
    }
    return texts.join(u'|');
}

} // namespace relaydeck::test
