#pragma once

#include <QLayout>

namespace relaydeck {

/// Equal tiles in rows that fill the width. Where it can, it takes a number of columns that
/// leaves no row short.
class TileLayout final : public QLayout
{
public:
    explicit TileLayout(int narrowestTile);
    ~TileLayout() override;

    void addItem(QLayoutItem *item) override { m_items.append(item); }
    int count() const override { return static_cast<int>(m_items.size()); }
    QLayoutItem *itemAt(int index) const override { return m_items.value(index); }
    QLayoutItem *takeAt(int index) override;

    Qt::Orientations expandingDirections() const override { return Qt::Horizontal; }
    bool hasHeightForWidth() const override { return true; }
    int heightForWidth(int width) const override;
    QSize sizeHint() const override { return minimumSize(); }
    QSize minimumSize() const override { return {m_narrowest, tileHeight()}; }
    void setGeometry(const QRect &area) override;

private:
    int columnsFor(int width) const;
    int tileHeight() const;

    int m_narrowest;
    QList<QLayoutItem *> m_items;
};

} // namespace relaydeck
