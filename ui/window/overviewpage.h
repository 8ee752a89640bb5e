#pragma once

#include "ui/panel/panelcontext.h"

#include <QTimer>

class QScrollArea;
class QVBoxLayout;

namespace relaydeck {

/// The panels of all boards, one below the other. Those of the first boards are built when the page
/// is first shown, and the others as the user scrolls towards them.
class OverviewPage final : public QWidget
{
    Q_OBJECT

public:
    static constexpr qsizetype boardsAtFirst = 12;

    explicit OverviewPage(PanelContext &context);

    /// Builds the sections that are missing, if the page is visible.
    void complete();

signals:
    void settingsRequested(relaydeck::Board *board);

protected:
    void showEvent(QShowEvent *event) override;

private:
    void addSection(Board *board, int place);
    void extendIfNearEnd();

    PanelContext &m_context;
    QVBoxLayout *m_column;
    QScrollArea *m_area;
    QHash<Board *, QWidget *> m_sections;
    /// How many boards, from the first, have a section.
    qsizetype m_boardLimit = boardsAtFirst;
    QTimer m_extendTimer;
};

} // namespace relaydeck
