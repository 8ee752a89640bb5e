#include "tests/ui/user.h"

#include "ui/panel/tile.h"
#include "ui/widgets/dialogguard.h"

#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>
#include <QTabBar>
#include <QTest>

namespace relaydeck::test {

QWidget *User::findWidget(const QString &name, const QMetaObject &type) const
{
    const QWidget *modal = frontDialog();
    for (QWidget *widget : (modal ? *modal : topWidget()).findChildren<QWidget *>()) {
        const auto *button = qobject_cast<QAbstractButton *>(widget);
        const bool named =
            widget->accessibleName() == name || (button && button->text().remove(u'&') == name);
        if (named && widget->isVisible() && type.cast(widget))
            return widget;
    }
    return nullptr;
}

void User::click(const QString &name)
{
    QAbstractButton &button = find(name);
    QTest::mouseClick(&button, Qt::LeftButton, {}, {button.height() / 2, button.height() / 2});
    settle();
}

void User::typeInto(const QString &name, const QString &text)
{
    auto &edit = find<QLineEdit>(name);
    edit.selectAll();
    edit.insert(text);
    settle();
}

void User::choose(const QString &name, const QString &item)
{
    auto &box = find<QComboBox>(name);
    QTest::keyClick(&box, Qt::Key_Home);
    for (int step = 0; step < box.count() && !box.currentText().startsWith(item); ++step)
        QTest::keyClick(&box, Qt::Key_Down);
    settle();
}

void User::pick(const QString &entry)
{
    auto *open = qobject_cast<QMenu *>(QApplication::activePopupWidget());
    QList<QAction *> actions =
        open ? open->actions() : topWidget().findChild<QMenuBar *>()->actions();
    while (!actions.isEmpty()) {
        QAction *action = actions.takeFirst();
        if (QMenu *menu = action->menu()) {
            emit menu->aboutToShow();
            actions += menu->actions();
        } else if (action->text().remove(u'&').startsWith(entry) && action->isEnabled()) {
            if (open)
                open->close();
            action->trigger();
            return settle();
        }
    }
    qFatal("No menu has \"%s\"", qPrintable(entry));
}

void User::prefer(const QString &box)
{
    pick(u"Preferences"_s);
    QWidget *window = find(box).window()->parentWidget();
    find(box).click();
    click(u"Save"_s);
    window->activateWindow(); // As a window manager would.
    QVERIFY(QTest::qWaitForWindowActive(window));
}

void User::openTab(const QString &bar, int index)
{
    auto &tabs = find<QTabBar>(bar);
    QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(index).center());
    settle();
}

QString User::visibleText() const
{
    QStringList texts;
    for (const QLabel *label : topWidget().findChildren<QLabel *>()) {
        if (label->isVisible())
            texts.append(label->text());
    }
    return texts.join(u'|');
}

bool User::soon(const std::function<bool()> &isSo)
{
    return QTest::qWaitFor(
        [&] {
            m_clock.advance(20ms);
            return isSo();
        },
        10'000);
}

QWidget &User::tile(const QString &name)
{
    for (Tile *tile : topWidget().findChildren<Tile *>()) {
        if (tile->isVisible()
            && std::ranges::count(tile->findChildren<QLabel *>(), name, &QLabel::text) > 0)
            return *tile;
    }
    qFatal("The window has no tile \"%s\"", qPrintable(name));
}

} // namespace relaydeck::test
