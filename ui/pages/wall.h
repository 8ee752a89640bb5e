#pragma once

#include "ui/panel/panelcontext.h"

class QHBoxLayout;
class QPushButton;

namespace relaydeck {

class TileGrid;

/// The chosen pages alone, with targets for a finger. It has no way to edit or open anything.
class Wall final : public QWidget
{
    Q_OBJECT

public:
    /// `titles` are those of the pages to show. If none of them is left, it shows all.
    Wall(PanelContext &context, QStringList titles);

signals:
    void leaveRequested();
    void allOffRequested();

private:
    void showPages();
    void showPause();

    PanelContext &m_context;
    QStringList m_titles;
    /// The pages that have a button, with their places in the workspace.
    QList<std::pair<QString, qsizetype>> m_shown;
    QHBoxLayout *m_buttons;
    QPushButton *m_resume;
    QWidget *m_noPage;
    TileGrid *m_grid;
};

} // namespace relaydeck
