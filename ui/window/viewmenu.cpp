#include "ui/window/viewmenu.h"

#include "ui/widgets/icons.h"
#include "ui/window/sidebar.h"
#include "ui/window/usersettings.h"

#include <QActionGroup>

namespace relaydeck {

ViewMenu::ViewMenu(QWidget *window, PanelContext &context, Sidebar &sidebar)
    : QMenu(tr("&View"), window), m_context(context)
{
    addAction(menuIcon(Glyph::Find), tr("&Find a channel or an action…"), tr("Ctrl+K"), this,
              &ViewMenu::findRequested);
    addPages(sidebar);
    addSeparator();
    const UserSettings &settings = UserSettings::current();
    m_compact = addSwitch(tr("&Compact tiles"), tr("Ctrl+Shift+C"), settings.isCompact);
    if (context.showsWorkspace())
        addAction(menuIcon(Glyph::FullScreen), tr("&Wall mode…"), Qt::Key_F11, this,
                  &ViewMenu::wallRequested);
    m_showHidden = addSwitch(tr("Show &hidden channels"), tr("Ctrl+H"), false);
    m_numberKeys = addSwitch(tr("Number &keys"), {}, settings.hasNumberKeys);
    addAction(menuIcon(Glyph::Events), tr("Fold or unfold the &monitor"), tr("Ctrl+M"), this,
              &ViewMenu::foldRequested);
    addSeparator();
    addThemes();

    connect(m_numberKeys, &QAction::triggered, this, [this](bool on) {
        if (on)
            emit m_context.noted(
                tr("The keys 1 to 9 now switch relays, on a board's own page and on your pages."));
    });
    connect(&context, &PanelContext::lookChanged, this,
            [this] { m_showHidden->setChecked(m_context.look().showsHidden); });
    applyLook();
}

void ViewMenu::addPages(Sidebar &sidebar)
{
    const auto addPage = [&](Glyph glyph, const QString &label, const QKeySequence &keys,
                             Page::Kind kind) {
        addAction(menuIcon(glyph), label, keys, this, [&sidebar, kind] { sidebar.choose({kind}); });
    };
    if (m_context.showsWorkspace())
        addPage(Glyph::Star, tr("F&irst page"), tr("Ctrl+Shift+F"), Page::Kind::Own);
    addPage(Glyph::Overview, tr("&Overview"), tr("Ctrl+Home"), Page::Kind::Overview);
    addPage(Glyph::Timeline, tr("Cha&rts"), tr("Ctrl+Shift+H"), Page::Kind::Charts);
    addPage(Glyph::Alarm, tr("Alar&ms"), tr("Ctrl+Shift+L"), Page::Kind::Alarms);
    if (m_context.showsWorkspace())
        addPage(Glyph::Automation, tr("&Automation"), tr("Ctrl+Shift+A"), Page::Kind::Automation);
    addAction(menuIcon(Glyph::Down), tr("&Next page"), tr("Ctrl+PgDown"), this,
              [&sidebar] { sidebar.step(1); });
    addAction(menuIcon(Glyph::Up), tr("&Previous page"), tr("Ctrl+PgUp"), this,
              [&sidebar] { sidebar.step(-1); });
}

QAction *ViewMenu::addSwitch(const QString &label, const QKeySequence &keys, bool isOn)
{
    QAction *action = addAction(label, keys, this, [this] {
        applyLook();
        m_context.report(
            UserSettings::update([isCompact = m_compact->isChecked(),
                                  hasKeys = m_numberKeys->isChecked()](UserSettings &settings) {
                settings.isCompact = isCompact;
                settings.hasNumberKeys = hasKeys;
            }));
    });
    action->setCheckable(true);
    action->setChecked(isOn);
    return action;
}

void ViewMenu::applyLook()
{
    m_context.setLook({m_compact->isChecked() ? Density::Compact : Density::Normal,
                       m_showHidden->isChecked(), m_numberKeys->isChecked()});
}

void ViewMenu::addThemes()
{
    auto *themes = new QActionGroup(this);
    const QString chosen = UserSettings::current().theme;
    const auto addTheme = [&](Theme theme, const QString &key, const QString &label) {
        QAction *action = themes->addAction(addAction(label, this, [this, theme, key] {
            applyTheme(theme);
            m_context.report(
                UserSettings::update([key](UserSettings &settings) { settings.theme = key; }));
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
