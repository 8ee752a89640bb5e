#include "ui/widgets/tilelayout.h"

#include "ui/widgets/theme.h"

namespace relaydeck {

TileLayout::TileLayout(int narrowestTile, double spacingInLines) : m_narrowest(narrowestTile)
{
    setContentsMargins(0, 0, 0, 0);
    setSpacing(lines(spacingInLines));
}

TileLayout::~TileLayout()
{
    qDeleteAll(m_items);
}

QLayoutItem *TileLayout::takeAt(int index)
{
    return index >= 0 && index < count() ? m_items.takeAt(index) : nullptr;
}

void TileLayout::move(int from, int to)
{
    m_items.move(from, to);
    invalidate();
}

QList<std::pair<QLayoutItem *, QRect>> TileLayout::placesFor(int width) const
{
    QList<QLayoutItem *> shown;
    int narrowest = m_narrowest;
    for (QLayoutItem *item : m_items) {
        if (!item->isEmpty())
            narrowest = std::max(narrowest, shown.emplace_back(item)->sizeHint().width());
    }
    const int total = static_cast<int>(shown.size());
    const int fitting = std::max(1, (width + spacing()) / (narrowest + spacing()));
    const int rows = std::max(1, (total + fitting - 1) / fitting);
    // A few tiles are not stretched to more than twice their width.
    const int columns = std::max((total + rows - 1) / rows, (fitting + 1) / 2);
    const auto edge = [&](int column) { return column * (width + spacing()) / columns; };

    QList<std::pair<QLayoutItem *, QRect>> places;
    for (int first = 0, top = 0; first < total; first += columns) {
        const QList<QLayoutItem *> row = shown.mid(first, columns);
        int height = 0;
        for (const QLayoutItem *item : row)
            height = std::max(height, item->sizeHint().height());
        for (int column = 0; column < row.size(); ++column)
            places.append(
                {row[column],
                 {edge(column), top, edge(column + 1) - edge(column) - spacing(), height}});
        top += height + spacing();
    }
    return places;
}

int TileLayout::heightForWidth(int width) const
{
    const auto places = placesFor(width);
    return places.isEmpty() ? 0 : places.last().second.bottom() + 1;
}

void TileLayout::setGeometry(const QRect &area)
{
    QLayout::setGeometry(area);
    for (const auto &[item, place] : placesFor(area.width()))
        item->setGeometry(place.translated(area.topLeft()));
}

} // namespace relaydeck
