#include "ui/widgets/tilelayout.h"

#include "ui/widgets/theme.h"

#include <QRegion>

namespace relaydeck {
namespace {

constexpr int usualColumns = 4;
/// More than these get twice the columns, where there is room.
constexpr int mostCellsInUsualColumns = 32;

} // namespace

TileLayout::TileLayout(int narrowestTile, double spacingInLines, bool staysNarrow)
    : m_narrowest(narrowestTile), m_staysNarrow(staysNarrow)
{
    setContentsMargins(0, 0, 0, 0);
    setSpacing(lines(spacingInLines));
}

TileLayout::~TileLayout()
{
    for (const Entry &entry : std::as_const(m_items))
        delete entry.item;
}

void TileLayout::addTile(QWidget *tile, QSize cells)
{
    addWidget(tile);
    m_items.last().cells = cells;
}

void TileLayout::addBreak(QWidget *heading)
{
    if (heading)
        addTile(heading, {});
    else
        m_items.append(Entry{new QSpacerItem(0, 0), {}});
}

QLayoutItem *TileLayout::takeAt(int index)
{
    return index >= 0 && index < count() ? m_items.takeAt(index).item : nullptr;
}

void TileLayout::move(int from, int to)
{
    m_items.move(from, to);
    invalidate();
}

int TileLayout::columnsFor(int width) const
{
    int narrowest = m_narrowest;
    int total = 0;
    for (const auto &[item, cells] : m_items) {
        if (item->isEmpty() || cells.isEmpty())
            continue;
        narrowest = std::max(narrowest, item->sizeHint().width() / cells.width());
        total += cells.width() * cells.height();
    }
    const int fitting = std::max(1, (width + spacing()) / (narrowest + spacing()));
    return m_staysNarrow
               ? fitting
               : std::min(fitting, usualColumns * (total > mostCellsInUsualColumns ? 2 : 1));
}

TileLayout::Places TileLayout::cellsFor(int columns) const
{
    Places places;
    QRegion taken;
    int firstFree = 0;
    for (const auto &[item, cells] : m_items) {
        if (cells.isEmpty())
            firstFree = taken.boundingRect().height() * columns;
        if (item->isEmpty())
            continue;
        const QSize size =
            cells.isEmpty() ? QSize(columns, 1) : cells.boundedTo({columns, cells.height()});
        const auto placeAt = [&](int cell) {
            return QRect({cell % columns, cell / columns}, size);
        };
        while (taken.contains(placeAt(firstFree).topLeft()))
            ++firstFree;
        int cell = firstFree;
        while (placeAt(cell).right() >= columns || taken.intersects(placeAt(cell)))
            ++cell;
        taken += places.emplace_back(item, placeAt(cell)).second;
    }
    return places;
}

TileLayout::Places TileLayout::placesFor(int width) const
{
    const int columns = columnsFor(width);
    Places places = cellsFor(columns);
    QList<int> heights;
    for (const auto &[item, cells] : std::as_const(places)) {
        heights.resize(std::max<qsizetype>(heights.size(), cells.bottom() + 1));
        for (int row = cells.top(); row <= cells.bottom(); ++row)
            heights[row] =
                std::max(heights[row], (item->sizeHint().height() + spacing()) / cells.height());
    }
    QList<int> tops{0};
    for (const int height : std::as_const(heights))
        tops.append(tops.last() + height);
    const auto leftOf = [&](int column) { return column * (width + spacing()) / columns; };
    for (auto &[item, place] : places)
        place.setCoords(leftOf(place.left()), tops[place.top()],
                        leftOf(place.right() + 1) - spacing() - 1,
                        tops[place.bottom() + 1] - spacing() - 1);
    return places;
}

int TileLayout::heightForWidth(int width) const
{
    int height = 0;
    for (const auto &[item, place] : placesFor(width))
        height = std::max(height, place.bottom() + 1);
    return height;
}

void TileLayout::setGeometry(const QRect &area)
{
    QLayout::setGeometry(area);
    for (const auto &[item, place] : placesFor(area.width()))
        item->setGeometry(place.translated(area.topLeft()));
}

} // namespace relaydeck
