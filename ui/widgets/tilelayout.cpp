#include "ui/widgets/tilelayout.h"

#include "ui/widgets/theme.h"

namespace relaydeck {

TileLayout::TileLayout(int narrowestTile) : m_narrowest(narrowestTile)
{
    setContentsMargins(0, 0, 0, 0);
    setSpacing(lines(0.55));
}

TileLayout::~TileLayout()
{
    qDeleteAll(m_items);
}

QLayoutItem *TileLayout::takeAt(int index)
{
    return index >= 0 && index < count() ? m_items.takeAt(index) : nullptr;
}

int TileLayout::columnsFor(int width) const
{
    const int fitting = std::max(1, (width + spacing()) / (m_narrowest + spacing()));
    const int rows = std::max(1, (count() + fitting - 1) / fitting);
    return std::max(1, (count() + rows - 1) / rows);
}

int TileLayout::tileHeight() const
{
    int height = 0;
    for (const QLayoutItem *item : m_items)
        height = std::max(height, item->sizeHint().height());
    return height;
}

int TileLayout::heightForWidth(int width) const
{
    const int columns = columnsFor(width);
    const int rows = (count() + columns - 1) / columns;
    return std::max(0, rows * (tileHeight() + spacing()) - spacing());
}

void TileLayout::setGeometry(const QRect &area)
{
    QLayout::setGeometry(area);
    const int columns = columnsFor(area.width());
    const int height = tileHeight();
    const auto edge = [&](int column) { return column * (area.width() + spacing()) / columns; };
    for (int index = 0; index < count(); ++index) {
        const int column = index % columns;
        m_items[index]->setGeometry({area.x() + edge(column),
                                     area.y() + index / columns * (height + spacing()),
                                     edge(column + 1) - edge(column) - spacing(), height});
    }
}

} // namespace relaydeck
