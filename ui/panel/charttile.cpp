#include "ui/panel/charttile.h"

#include "ui/charts/chartview.h"
#include "ui/widgets/icons.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QMenu>
#include <QMouseEvent>

namespace relaydeck {

ChartTile::ChartTile(PanelContext &context, Chart chart)
    : Tile(context, {{PageItem::Kind::Chart, chart.name}, true}, tr("More for %1").arg(chart.name)),
      m_chart(std::move(chart))
{
    auto *view = new ChartView(context, title());
    view->makePassive();
    view->setChart(m_chart);
    view->follow(24h);
    view->setMinimumHeight(lines(7));
    titleRow().addWidget(new Label(title(), Tone::Plain, Label::Size::Strong), 1);
    column().addWidget(view, 1);
    connect(view, &ChartView::redrawn, this, [this, view] { showLegend(view->content()); });
}

// A lane has its name beside it, but a curve does not.
void ChartTile::showLegend(const ChartContent &content)
{
    for (qsizetype place = 0; place < content.channels.size(); ++place) {
        if (place == m_legend.size()) {
            m_legend.emplace_back(new QLabel)->setTextFormat(Qt::PlainText);
            m_legend.last()->setMinimumWidth(1);
            titleRow().addWidget(m_legend.last());
        }
        const ChartChannel &channel = content.channels.at(place);
        QPalette inked = palette();
        inked.setColor(QPalette::WindowText, content.colorAt(place));
        m_legend.at(place)->setPalette(inked);
        m_legend.at(place)->setText(u" ━ "_s + channel.name);
        m_legend.at(place)->setVisible(isMeasured(channel.key.channel.kind));
    }
}

void ChartTile::fillMenu(QMenu &menu, QMenu & /*setUp*/)
{
    menu.addAction(menuIcon(Glyph::Timeline), tr("&Open the chart"), this,
                   [this] { emit context().chartRequested(m_chart); });
}

void ChartTile::mouseReleaseEvent(QMouseEvent *event)
{
    if (event->button() == Qt::LeftButton && !context().look().isWall)
        emit context().chartRequested(m_chart);
}

} // namespace relaydeck
