#pragma once

#include "ui/panel/panelcontext.h"

class QMenu;

namespace relaydeck {

class Label;
class Tile;
class TileLayout;

/// The window's first page: the pinned channels, scenes and sequences, which can be dragged into
/// order.
class FavouritesPage final : public QWidget
{
    Q_OBJECT

public:
    explicit FavouritesPage(PanelContext &context);

    bool eventFilter(QObject *watched, QEvent *event) override;

private:
    /// Null while the favourite's board is not listed, as when it is being reconnected.
    Tile *makeTile(const Favourite &favourite);
    void scheduleRefill();
    void refill();
    void showTroubles();
    void addMoves(Tile &tile, QMenu &menu);
    void move(Tile &tile, qsizetype place);
    void storeOrder();

    PanelContext &m_context;
    TroubleLine *m_line;
    QVBoxLayout *m_column;
    Label *m_invitation;
    QWidget *m_content = nullptr;
    TileLayout *m_layout = nullptr;
    QList<Tile *> m_tiles;
    /// The workspace from which the tiles were made, to compare favourites and names with.
    Workspace m_shown;
    bool m_isRefillDue = false;
    std::optional<QPoint> m_pressPosition;
    bool m_isDragging = false;
};

} // namespace relaydeck
