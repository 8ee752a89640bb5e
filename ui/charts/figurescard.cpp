#include "ui/charts/figurescard.h"

#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTableWidget>

namespace relaydeck {
namespace {

enum FiguresColumn { ChannelColumn, AtAColumn, AtBColumn, LowestColumn, MeanColumn, HighestColumn };
constexpr qint64 grainsBetweenCursors = ChartQuery::mostGrains;

} // namespace

FiguresCard::FiguresCard(PanelContext &context, ChartView &view)
    : m_view(view),
      m_feed(context),
      m_title(new Label({}, Tone::Plain, Label::Size::Strong)),
      m_length(new Label({}, Tone::Muted)),
      m_clear(makeToolButton(tr("Remove the cursors"), this, [&view] { view.setCursors({}); })),
      m_table(new QTableWidget(0, HighestColumn + 1)),
      m_gaps(new Label({}, Tone::Muted, Label::Size::Small))
{
    m_table->setAccessibleName(tr("Figures"));
    m_table->setHorizontalHeaderLabels(
        {tr("Channel"), tr("At A"), tr("At B"), tr("Lowest"), tr("Mean"), tr("Highest")});
    m_table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    m_table->horizontalHeader()->setDefaultAlignment(Qt::AlignRight | Qt::AlignVCenter);
    m_table->horizontalHeaderItem(ChannelColumn)
        ->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    m_table->verticalHeader()->setMinimumSectionSize(lines(1));
    m_table->verticalHeader()->setDefaultSectionSize(lines(1.4));
    m_table->verticalHeader()->hide();
    m_table->setIconSize({lines(0.7), lines(0.7)});
    m_table->setFrameShape(QFrame::NoFrame);
    m_table->setShowGrid(false);
    m_table->setWordWrap(false);
    m_table->setTabKeyNavigation(false);
    m_table->setEditTriggers(QAbstractItemView::NoEditTriggers);
    m_table->setSelectionMode(QAbstractItemView::NoSelection);
    m_table->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    m_length->ignoreTextWidth();
    m_gaps->ignoreTextWidth();
    m_title->setMinimumHeight(m_clear->sizeHint().height());
    auto *header = bare<QHBoxLayout>();
    header->addWidget(m_title);
    header->addWidget(m_length, 1);
    header->addWidget(m_clear);
    auto *column = bare<QVBoxLayout>(this, 0.1);
    column->addLayout(header);
    column->addWidget(m_table, 1);
    column->addWidget(m_gaps);

    connect(&view, &ChartView::redrawn, this, &FiguresCard::refresh);
    connect(&m_feed, &ChartFeed::arrived, this, &FiguresCard::refresh);
}

void FiguresCard::refresh()
{
    const ChartContent &content = m_view.content();
    const QList<qint64> &cursors = m_view.cursors();
    const bool hasBoth = cursors.size() == 2;
    const TimeSpan span = hasBoth ? TimeSpan{cursors[0], cursors[1]} : content.span;
    // One millisecond more, for the value at B.
    QList<Series> all = hasBoth ? m_feed.read(content.channels, {span.from, span.to + 1},
                                              span.length() / grainsBetweenCursors)
                                : content.series;
    if (hasBoth ? !m_feed.isUpToDate() : !m_view.isUpToDate())
        return m_length->setText(tr("…"));

    m_title->setText((hasBoth ? tr("A to B: %1") : u"%1"_s)
                         .arg(hasBoth ? roughDuration(span.length(), 24h) : m_view.datesOf(span)));
    const QString hint = cursors.isEmpty() ? tr("Click the chart to measure from A to B")
                                           : tr("Click again for cursor B");
    m_length->setText(hasBoth ? m_view.datesOf(span) : hint);
    m_clear->setHidden(cursors.isEmpty());
    const bool hasRoom = width() > lines(36);
    m_table->setColumnHidden(AtAColumn, cursors.isEmpty() || !hasRoom);
    m_table->setColumnHidden(AtBColumn, !hasBoth || !hasRoom);
    m_table->setRowCount(static_cast<int>(all.size()));
    m_table->clearSpans();
    for (int row = 0; row < all.size(); ++row) {
        QStringList atCursors;
        for (const qint64 cursor : cursors)
            atCursors.append(content.channels[row].valueInWords(all[row].pieceAt(cursor)));
        // The value at B counts as lowest or highest, but a start at B is not between the two.
        const Figures figures =
            (hasBoth && !all[row].key.isMeasured() ? all[row].within(span.from, span.to) : all[row])
                .figures();
        fillRow(row, figures, atCursors);
    }
    m_gaps->setText(gapsInWords(all));
}

void FiguresCard::fillRow(int row, const Figures &figures, const QStringList &atCursors)
{
    const ChartChannel &channel = m_view.content().channels[row];
    QStringList cells{figures.isEstimate ? tr("%1, about").arg(channel.name) : channel.name,
                      atCursors.value(0), atCursors.value(1)};
    for (const std::optional<double> value : {figures.lowest, figures.mean(), figures.highest})
        cells.append(value && channel.key.isMeasured() ? channel.scale.shown.format(*value)
                                                       : u"–"_s);
    if (!channel.key.isMeasured()) {
        cells[LowestColumn] = useInWords(figures);
        m_table->setSpan(row, LowestColumn, 1, 3);
    }
    for (int column = 0; column < cells.size(); ++column) {
        if (!m_table->item(row, column))
            m_table->setItem(row, column, new QTableWidgetItem);
        QTableWidgetItem *cell = m_table->item(row, column);
        cell->setText(cells[column]);
        cell->setToolTip(plainToolTip(cells[column]));
        if (column == ChannelColumn)
            cell->setData(Qt::DecorationRole, m_view.content().colorAt(row));
        else
            cell->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
    }
}

// Names the longest gap, with all the channels that share it.
QString FiguresCard::gapsInWords(const QList<Series> &all) const
{
    const auto missingIn = [](const Piece &gap) { return gap.length() - gap.figures.known; };
    Piece longest;
    QStringList names;
    qsizetype others = 0;
    for (qsizetype place = 0; place < all.size(); ++place) {
        const QList<Piece> gaps = all[place].gaps();
        const auto own = std::ranges::max_element(gaps, {}, missingIn);
        if (own == gaps.end() || missingIn(*own) < 1s)
            continue;
        // The channels of one board come back one after the other.
        const bool isTheSame = own->from == longest.from && own->gap == longest.gap;
        if (!isTheSame && missingIn(*own) > missingIn(longest)) {
            longest = *own;
            names.clear();
            others = gaps.size() - 1;
        }
        if (own->from == longest.from && own->gap == longest.gap)
            names.append(m_view.content().channels[place].name);
    }
    if (names.isEmpty())
        return {};
    const QString dates = m_view.datesOf({longest.from, longest.to});
    const QString when = longest.figures.known == 0ms
                             ? tr("from %1").arg(dates)
                             : tr("for %1 within %2").arg(roughDuration(missingIn(longest)), dates);
    return tr("No values of %1 %2: %3").arg(names.join(u", "), when, longest.gap)
           + (others > 0 ? u' ' + tr("And %n shorter gap(s).", nullptr, int(others)) : QString());
}

} // namespace relaydeck
