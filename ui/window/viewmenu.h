#pragma once

#include "ui/panel/panelcontext.h"

#include <QMenu>

namespace relaydeck {

class Sidebar;

/// The pages, how the tiles look, and the monitor.
class ViewMenu final : public QMenu
{
    Q_OBJECT

public:
    ViewMenu(QWidget *window, PanelContext &context, Sidebar &sidebar);

    /// Gives the window the look that is chosen here and in the user's settings.
    void applyLook();

signals:
    void findRequested();
    void foldRequested();
    void wallRequested();

private:
    void addPages(Sidebar &sidebar);

    PanelContext &m_context;
    QAction *m_compact;
    QAction *m_showHidden;
    /// The one that is applied.
    std::optional<QString> m_theme;
};

} // namespace relaydeck
