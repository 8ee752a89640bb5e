#pragma once

#include <QStackedWidget>

class QVBoxLayout;

namespace relaydeck {

class BoardBanners;
class BoardPage;
class Device;
class Executor;
class StartPage;

/// The middle of the window: the start page, the overview of all boards, or one board's page.
class Pages final : public QStackedWidget
{
    Q_OBJECT

public:
    explicit Pages(Executor &executor);

    StartPage &startPage() const { return *m_start; }
    /// Null for the overview.
    void showBoard(Device *board);
    BoardPage &pageOf(Device &board);

signals:
    void settingsRequested(relaydeck::Device *board);
    void portChangeRequested(relaydeck::Device *board);

private:
    void addSection(Device *board);
    void showEvent(QShowEvent *event) override;
    void completeOverview();
    BoardBanners *makeBanners(Device &board);
    void remove(Device *board);

    Executor &m_executor;
    StartPage *m_start;
    QVBoxLayout *m_sectionColumn;
    QWidget *m_overview;
    /// Both are made when first shown.
    QHash<Device *, QWidget *> m_sections;
    QHash<Device *, BoardPage *> m_pages;
};

} // namespace relaydeck
