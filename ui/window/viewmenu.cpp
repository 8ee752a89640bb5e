#include "ui/window/viewmenu.h"

#include "protocols/common/basics.h"
#include "ui/widgets/theme.h"
#include "ui/window/usersettings.h"

#include <QActionGroup>
#include <QDockWidget>

namespace relaydeck {

ViewMenu::ViewMenu(QWidget *parent, QDockWidget *monitor, bool hasAutomation)
    : QMenu(tr("&View"), parent)
{
    addAction(tr("&Overview"), tr("Ctrl+Home"), this, &ViewMenu::overviewRequested);
    if (hasAutomation)
        addAction(tr("&Automation"), tr("Ctrl+Shift+A"), this, &ViewMenu::automationRequested);
    addAction(tr("&Next board"), tr("Ctrl+PgDown"), this, [this] { emit stepRequested(1); });
    addAction(tr("&Previous board"), tr("Ctrl+PgUp"), this, [this] { emit stepRequested(-1); });
    monitor->toggleViewAction()->setShortcut(tr("Ctrl+M"));
    addAction(monitor->toggleViewAction());
    addSeparator();

    auto *themes = new QActionGroup(this);
    const QString chosen = UserSettings::current().theme;
    const auto addTheme = [&](Theme theme, const QString &key, const QString &label) {
        QAction *action = themes->addAction(addAction(label, this, [this, theme, key] {
            applyTheme(theme);
            UserSettings::update([key](UserSettings &settings) {
                settings.theme = key;
            }).then(this, [this](const Outcome &saved) {
                if (!saved)
                    emit failed(saved.error().message);
            });
        }));
        action->setCheckable(true);
        action->setChecked(chosen == key || (chosen.isEmpty() && theme == Theme::System));
        if (action->isChecked())
            applyTheme(theme);
    };
    addTheme(Theme::System, u"system"_s, tr("&System theme"));
    addTheme(Theme::Light, u"light"_s, tr("&Light theme"));
    addTheme(Theme::Dark, u"dark"_s, tr("&Dark theme"));
}

} // namespace relaydeck
