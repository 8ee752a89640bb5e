#pragma once

#include "ui/panel/panelcontext.h"

class QMenu;
class QPushButton;

namespace relaydeck {

class Label;
class TileGrid;

/// One of the user's own pages, with the tools to fill and arrange it.
class PageView final : public QWidget
{
    Q_OBJECT

public:
    explicit PageView(PanelContext &context);

    void showPage(qsizetype page);

signals:
    void pageRequested(int page);
    void wallRequested();

private:
    void fillPageMenu(QMenu &menu);
    void addPage();
    /// Stores the change, and then shows the page at that place.
    Reply changePages(qsizetype shown, const std::function<void(QList<OwnPage> &)> &change);
    void refresh();

    PanelContext &m_context;
    Label *m_title;
    TileGrid *m_grid;
    QWidget *m_invitation;
    QPushButton *m_arrange;
};

} // namespace relaydeck
