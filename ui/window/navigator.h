#pragma once

#include "app/backend/automationstatus.h"
#include "ui/panel/panelcontext.h"
#include "ui/window/page.h"

namespace relaydeck {

class Pages;
class Sidebar;

/// Takes the user to a place in the window, and keeps the sidebar in step.
class Navigator final : public QObject
{
    Q_OBJECT

public:
    Navigator(PanelContext &context, Sidebar &sidebar, Pages &pages);

    /// Boards go by their id; one that is gone leads nowhere.
    void showBoard(const QString &board);
    void showSettings(const QString &board);
    void showChannel(const QString &board, ChannelId channel);
    void showItem(const AutomationItem &item);

private:
    PanelContext &m_context;
    Sidebar &m_sidebar;
    Pages &m_pages;
    Page m_shown;
};

} // namespace relaydeck
