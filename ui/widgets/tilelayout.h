#pragma once

#include <QLayout>

namespace relaydeck {

/// Tiles of equal width in rows that fill the width. No tile is narrower than the widest size hint,
/// so that no name is cut. Where possible, the number of columns leaves no row short.
class TileLayout final : public QLayout
{
public:
    explicit TileLayout(int narrowestTile, double spacingInLines = 0.55);
    ~TileLayout() override;

    void move(int from, int to);

    void addItem(QLayoutItem *item) override { m_items.append(item); }
    int count() const override { return static_cast<int>(m_items.size()); }
    QLayoutItem *itemAt(int index) const override { return m_items.value(index); }
    QLayoutItem *takeAt(int index) override;

    Qt::Orientations expandingDirections() const override { return Qt::Horizontal; }
    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;
    QSize sizeHint() const override { return minimumSize(); }
    QSize minimumSize() const override { return {m_narrowest, 0}; }
    void setGeometry(const QRect &area) override;

private:
    /// The rectangles of the tiles that are not hidden.
    QList<std::pair<QLayoutItem *, QRect>> placesFor(int width) const;

    int m_narrowest;
    QList<QLayoutItem *> m_items;
};

} // namespace relaydeck
