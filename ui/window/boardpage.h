#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/settings/writing.h"

class QScrollBar;
class QTabBar;

namespace relaydeck {

class BoardPanel;
class SettingsPage;

/// A board's own page: its header, then Panel and Settings.
class BoardPage final : public QWidget
{
    Q_OBJECT

public:
    /// What must be carried over when the page is recreated for the same board.
    struct State {
        bool showsSettings = false;
        int scrollPosition = 0;
        SettingTexts edits{};
    };

    BoardPage(PanelContext &context, const BoardAccess &board);

    State state() const;
    void restore(const State &state);

    bool showsSettings() const;
    void showSettings();
    /// Scrolls to the channel's tile, and focuses it.
    void showChannel(ChannelId id);

signals:
    void tabChanged();

private:
    QScrollBar &shownScrollBar() const;

    QTabBar *m_tabs;
    BoardPanel *m_panel;
    QScrollArea *m_area;
    /// Made when first shown.
    SettingsPage *m_settings = nullptr;
};

} // namespace relaydeck
