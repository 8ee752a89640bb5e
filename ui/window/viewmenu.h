#pragma once

#include "ui/panel/panelcontext.h"

#include <QMenu>

namespace relaydeck {

class Sidebar;

/// The pages, how the tiles look, the monitor and the theme. It remembers what the user chooses.
class ViewMenu final : public QMenu
{
    Q_OBJECT

public:
    ViewMenu(QWidget *window, PanelContext &context, Sidebar &sidebar);

    /// Gives the tiles the look that is chosen here.
    void applyLook();

signals:
    void findRequested();
    void foldRequested();
    void wallRequested();

private:
    void addPages(Sidebar &sidebar);
    void addThemes();
    QAction *addSwitch(const QString &label, const QKeySequence &keys, bool isOn);

    PanelContext &m_context;
    QAction *m_compact;
    QAction *m_showHidden;
    QAction *m_numberKeys;
};

} // namespace relaydeck
