#pragma once

#include "tests/support/rig.h"
#include "ui/window/mainwindow.h"

#include <QAbstractButton>

namespace relaydeck::test {

/// The visible widget with this accessible name or, for a button, this text. Null if there is none.
QWidget *findWidget(const QWidget &parent, const QString &name, const QMetaObject &type);

/// A Rig with the real window on it, found and worked as a screen reader and a mouse would.
class WindowRig : public Rig
{
public:
    explicit WindowRig(const QString &type = u"k8090"_s, const Options &options = {});

    template <typename Widget = QAbstractButton>
    Widget &find(const QString &name)
    {
        QWidget *widget = findWidget(window, name, Widget::staticMetaObject);
        if (!widget)
            qFatal("The window has no \"%s\"", qPrintable(name));
        return *static_cast<Widget *>(widget);
    }
    /// Each of these then lets a little time pass.
    void click(const QString &name);
    void typeInto(const QString &name, const QString &text);
    void choose(const QString &name, const QString &item);
    /// Picks the entry that starts so from the open menu, or else from the menu bar.
    void pick(const QString &entry);
    void openTab(const QString &bar, int index);
    void openSettings() { openTab(u"Views of Bench"_s, 1); }
    void settle() { clock.advance(200ms); }
    /// The text of all visible labels.
    QString visibleText() const;

    MainWindow window{running()};

private:
    Station &running()
    {
        station.run();
        return station;
    }
};

} // namespace relaydeck::test
