#include "ui/window/viewmenu.h"

#include "ui/widgets/icons.h"
#include "ui/window/sidebar.h"
#include "ui/window/usersettings.h"

namespace relaydeck {

ViewMenu::ViewMenu(QWidget *window, PanelContext &context, Sidebar &sidebar)
    : QMenu(tr("&View"), window), m_context(context)
{
    addAction(menuIcon(Glyph::Find), tr("&Find a channel or an action…"), tr("Ctrl+K"), this,
              &ViewMenu::findRequested);
    addPages(sidebar);
    addSeparator();
    m_compact = addAction(tr("&Compact tiles"), tr("Ctrl+Shift+C"), this, [this](bool isOn) {
        m_context.report(
            UserSettings::update([isOn](UserSettings &settings) { settings.isCompact = isOn; }));
        applyLook();
    });
    m_compact->setCheckable(true);
    if (context.showsWorkspace())
        addAction(menuIcon(Glyph::FullScreen), tr("&Wall mode…"), Qt::Key_F11, this,
                  &ViewMenu::wallRequested);
    m_showHidden = addAction(tr("Show &hidden channels"), tr("Ctrl+H"), this, &ViewMenu::applyLook);
    m_showHidden->setCheckable(true);
    addAction(menuIcon(Glyph::Events), tr("Fold or unfold the &monitor"), tr("Ctrl+M"), this,
              &ViewMenu::foldRequested);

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

void ViewMenu::applyLook()
{
    const UserSettings &settings = UserSettings::current();
    if (std::exchange(m_theme, settings.theme) != settings.theme)
        applyTheme(QMap<QString, Theme>{{u"light"_s, Theme::Light}, {u"dark"_s, Theme::Dark}}.value(
            settings.theme, Theme::System));
    m_compact->setChecked(settings.isCompact);
    m_context.setLook({settings.isCompact ? Density::Compact : Density::Normal,
                       m_showHidden->isChecked(), settings.hasNumberKeys});
}

} // namespace relaydeck
