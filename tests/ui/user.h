#pragma once

#include "tests/support/manualclock.h"

#include <QAbstractButton>

namespace relaydeck::test {

/// Finds a window's controls as a screen reader would, and works them as a mouse would.
class User
{
public:
    /// Whether the tests run with the window as a client, as they do with CLIENT set.
    static bool hasClientWindow() { return qEnvironmentVariableIsSet("CLIENT"); }

    explicit User(ManualClock &clock) : m_clock(clock) {}
    virtual ~User() = default;
    Q_DISABLE_COPY_MOVE(User)

    /// The visible widget with this accessible name or, for a button, this text. Null if there is
    /// none.
    QWidget *findWidget(const QString &name,
                        const QMetaObject &type = QWidget::staticMetaObject) const;
    template <typename Widget = QAbstractButton>
    Widget &find(const QString &name)
    {
        QWidget *widget = findWidget(name, Widget::staticMetaObject);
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
    /// Ticks or clears a box of the preferences, and saves them.
    void prefer(const QString &box);
    void openTab(const QString &bar, int index);
    void openSettings() { openTab(u"Views of Bench"_s, 1); }
    void settle() { m_clock.advance(200ms); }
    /// Lets both the test's clock and the workers run until it is so. False after ten seconds.
    bool soon(const std::function<bool()> &isSo);
    /// The first tile with this name.
    QWidget &tile(const QString &name);

    /// The text of all visible labels.
    QString visibleText() const;

protected:
    virtual const QWidget &topWidget() const = 0;

private:
    ManualClock &m_clock;
};

} // namespace relaydeck::test
