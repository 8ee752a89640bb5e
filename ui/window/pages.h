#pragma once

#include "ui/panel/panelcontext.h"
#include "ui/window/boardpage.h"
#include "ui/window/page.h"

#include <QStackedWidget>

namespace relaydeck {

class AlarmsPage;
class AutomationPage;
class ChartsPage;
class OverviewPage;
class PageView;
class StartPage;

/// The middle of the window: the start page, one of the user's own, the overview of all boards, the
/// charts, the alarms, the automation, or one board's page.
class Pages final : public QStackedWidget
{
    Q_OBJECT

public:
    explicit Pages(PanelContext &context);

    void showPage(const Page &page);
    StartPage &startPage() const { return *m_start; }
    BoardPage &pageOf(Board &board);
    AutomationPage &automationPage();
    ChartsPage &chartsPage();
    /// Empty unless closing would lose what the user has typed.
    QString unsavedWork() const;

signals:
    void ownPageRequested(int place);
    void wallRequested();
    void settingsRequested(relaydeck::Board *board);
    /// `needsRoom` is true for a view that is full of editors.
    void viewChanged(bool needsRoom);

private:
    void remove(Board *board);
    void announceView();

    PanelContext &m_context;
    StartPage *m_start;
    OverviewPage *m_overview;
    /// These are made when first shown.
    PageView *m_own = nullptr;
    AutomationPage *m_automation = nullptr;
    AlarmsPage *m_alarms = nullptr;
    ChartsPage *m_charts = nullptr;
    QHash<Board *, BoardPage *> m_pages;
    /// The page states, by board id, of boards that are gone while they or their station reconnect.
    QHash<QString, BoardPage::State> m_formerStates;
};

} // namespace relaydeck
