#pragma once

#include <QLayout>

namespace relaydeck {

/// Tiles on one grid, whose columns line up and fill the width. No column is narrower than the
/// widest size hint asks for, so that no name is cut. A small tile fills the hole beside a large
/// one, but never passes a break.
class TileLayout final : public QLayout
{
public:
    /// `staysNarrow`: many columns, rather than few that are wide.
    explicit TileLayout(int narrowestTile, double spacingInLines = 0.55, bool staysNarrow = true);
    ~TileLayout() override;

    void addTile(QWidget *tile, QSize cells = {1, 1});
    /// Starts a new row with this heading or, without one, with nothing.
    void addBreak(QWidget *heading = nullptr);
    void move(int from, int to);

    void addItem(QLayoutItem *item) override { m_items.append(Entry{item}); }
    int count() const override { return static_cast<int>(m_items.size()); }
    QLayoutItem *itemAt(int index) const override { return m_items.value(index).item; }
    QLayoutItem *takeAt(int index) override;

    Qt::Orientations expandingDirections() const override { return Qt::Horizontal; }
    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;
    QSize sizeHint() const override { return minimumSize(); }
    QSize minimumSize() const override { return {m_narrowest, 0}; }
    void setGeometry(const QRect &area) override;

private:
    struct Entry {
        QLayoutItem *item = nullptr;
        /// Empty for a break.
        QSize cells{1, 1};
    };
    using Places = QList<std::pair<QLayoutItem *, QRect>>;

    int columnsFor(int width) const;
    /// Of the items that are not hidden: in cells, and in pixels.
    Places cellsFor(int columns) const;
    Places placesFor(int width) const;

    int m_narrowest;
    bool m_staysNarrow;
    QList<Entry> m_items;
};

} // namespace relaydeck
