#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

/// The row under the menus: Add a board, the scenes or what can be done to the selected relays, and
/// All off, which is always visible.
class TopBar final : public QWidget
{
    Q_OBJECT

public:
    explicit TopBar(PanelContext &context);

signals:
    void addBoardRequested();
    void findRequested();
    void alarmsRequested();
    void allOffRequested();

protected:
    void paintEvent(QPaintEvent *event) override;
};

} // namespace relaydeck
