#pragma once

#include "ui/panel/panelcontext.h"

class QTabBar;

namespace relaydeck {

class BoardPanel;

/// A board's own page: its header, then Panel and Settings.
class BoardPage final : public QWidget
{
    Q_OBJECT

public:
    BoardPage(PanelContext &context, const BoardAccess &board);

    bool showsSettings() const;
    void showSettings();
    /// Scrolls to the channel's tile, and gives that the keyboard.
    void showChannel(ChannelId id);

signals:
    void tabChanged();

private:
    QTabBar *m_tabs;
    BoardPanel *m_panel;
    QScrollArea *m_area;
};

} // namespace relaydeck
