#include "ui/charts/channelchooser.h"

#include "app/backend/backend.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QTreeWidget>

namespace relaydeck {
namespace {

enum ChooserColumn { ShowColumn, ShadeColumn };

Qt::CheckState checkStateOf(bool isChecked)
{
    return isChecked ? Qt::Checked : Qt::Unchecked;
}

/// Empty for a channel that is not worth a chart.
QString chooserTitleOf(const BoardState &board, ChannelId id)
{
    const Channel &channel = board.channel(id);
    if (id.kind != ChannelKind::Frequency)
        return channel.isAbsent || channel.isCounter ? QString() : channel.name;
    const Channel &input = board.channel(ChannelId::input(id.index));
    return input.isCounter ? input.name : QString();
}

} // namespace

ChannelChooser::ChannelChooser(Backend &backend)
    : m_backend(backend), m_search(new QLineEdit), m_list(new QTreeWidget)
{
    setFixedWidth(lines(16));
    setFocusProxy(m_search);
    m_search->setAccessibleName(tr("Search the channels"));
    m_search->setPlaceholderText(tr("Search"));
    m_search->setClearButtonEnabled(true);
    m_list->setAccessibleName(tr("Channels of the chart"));
    m_list->setColumnCount(2);
    m_list->setHeaderHidden(true);
    m_list->setRootIsDecorated(false);
    m_list->setIndentation(0);
    m_list->setUniformRowHeights(true);
    m_list->setSelectionMode(QAbstractItemView::NoSelection);
    m_list->setSelectionBehavior(QAbstractItemView::SelectItems);
    m_list->setMinimumHeight(lines(2));
    m_list->header()->setStretchLastSection(false);
    m_list->header()->setSectionResizeMode(ShowColumn, QHeaderView::Stretch);
    m_list->setColumnWidth(ShadeColumn, lines(4.6));
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addWidget(m_search);
    column->addWidget(m_list);

    connect(m_search, &QLineEdit::textChanged, this, &ChannelChooser::fill);
    connect(&backend, &Backend::boardAdded, this, &ChannelChooser::fill);
    connect(&backend, &Backend::boardRemoved, this, &ChannelChooser::fill);
    connect(m_list, &QTreeWidget::itemChanged, this, &ChannelChooser::take);
    // A click on the name counts as one on its box.
    connect(m_list, &QTreeWidget::itemPressed, this, [this] { m_chartAtPress = m_chart; });
    connect(m_list, &QTreeWidget::itemClicked, this, [this](QTreeWidgetItem *row, int clicked) {
        if (m_chart == m_chartAtPress && row->data(clicked, Qt::CheckStateRole).isValid())
            row->setCheckState(clicked, checkStateOf(row->checkState(clicked) != Qt::Checked));
    });
}

void ChannelChooser::setChart(const Chart &chart)
{
    m_chart = chart;
    showTicks();
}

void ChannelChooser::fill()
{
    if (!isVisible())
        return;
    m_rows.clear();
    m_list->clear();
    const QSignalBlocker filling(m_list);
    const QStringList words = m_search->text().split(u' ', Qt::SkipEmptyParts);
    for (const bool areNamed : {true, false}) {
        for (const Board *board : m_backend.boards())
            addRows(*board, areNamed, words);
    }
    showTicks();
}

void ChannelChooser::addRows(const Board &board, bool areNamed, const QStringList &words)
{
    QTreeWidgetItem *heading = nullptr;
    for (const ChannelId id : board.state().channelIds()) {
        const QString title = chooserTitleOf(board.state(), id);
        const auto isInIt = [text = board.name() + u' ' + title](const QString &word) {
            return text.contains(word, Qt::CaseInsensitive);
        };
        const Channel &channel = board.state().channel(id);
        if (title.isEmpty() || areNamed != (channel.name != channel.defaultName)
            || !std::ranges::all_of(words, isInIt))
            continue;
        if (!heading) {
            heading = new QTreeWidgetItem(m_list, {board.name()});
            heading->setFlags(Qt::ItemIsEnabled);
            heading->setFont(ShowColumn, Label::fontFor(Label::Size::Strong));
            heading->setExpanded(true);
        }
        m_rows[{board.id(), id}] = new QTreeWidgetItem(heading, {title});
    }
}

void ChannelChooser::showTicks()
{
    const QSignalBlocker ticking(m_list);
    for (const auto &[key, row] : m_rows.asKeyValueRange()) {
        const bool isShown = m_chart.channels.contains(key);
        const bool canShade = isShown && !key.isMeasured();
        row->setDisabled(!isShown && m_chart.channels.size() >= Chart::mostChannels);
        row->setCheckState(ShowColumn, checkStateOf(isShown));
        row->setText(ShadeColumn, canShade ? tr("shade") : QString());
        row->setToolTip(ShadeColumn, canShade ? tr("Shade the curves while it is on") : QString());
        row->setData(ShadeColumn, Qt::CheckStateRole,
                     canShade ? QVariant(checkStateOf(m_chart.shading.contains(key))) : QVariant());
    }
}

void ChannelChooser::take(const QTreeWidgetItem *row, int column)
{
    const auto found = std::ranges::find(m_rows, row);
    if (found == m_rows.end())
        return;
    Chart chart = m_chart;
    chart.shading.removeAll(found.key());
    if (row->checkState(column) == Qt::Checked)
        (column == ShadeColumn ? chart.shading : chart.channels).append(found.key());
    else if (column == ShowColumn)
        chart.channels.removeAll(found.key());
    emit edited(chart);
}

} // namespace relaydeck
