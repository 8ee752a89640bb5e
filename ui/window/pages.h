#pragma once

#include <QStackedWidget>

class QVBoxLayout;

namespace relaydeck {

class AutomationPage;
class BoardBanners;
class BoardPage;
class Board;
class Backend;
class StartPage;

/// The middle of the window: the start page, the overview of all boards, the automation page, or
/// one board's page.
class Pages final : public QStackedWidget
{
    Q_OBJECT

public:
    explicit Pages(Backend &backend);

    StartPage &startPage() const { return *m_start; }
    /// Null for the overview.
    void showBoard(Board *board);
    BoardPage &pageOf(Board &board);
    void showAutomation();
    /// Empty unless closing would lose what the user has typed.
    QString unsavedWork() const;

signals:
    void failed(const QString &message);
    void settingsRequested(relaydeck::Board *board);
    void portChangeRequested(relaydeck::Board *board);

private:
    void addSection(Board *board, int place);
    void showEvent(QShowEvent *event) override;
    void completeOverview();
    BoardBanners *makeBanners(Board &board);
    void remove(Board *board);

    Backend &m_backend;
    StartPage *m_start;
    QVBoxLayout *m_sectionColumn;
    QWidget *m_overview;
    /// These are made when first shown.
    AutomationPage *m_automation = nullptr;
    QHash<Board *, QWidget *> m_sections;
    QHash<Board *, BoardPage *> m_pages;
};

} // namespace relaydeck
