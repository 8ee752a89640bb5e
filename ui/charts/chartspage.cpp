#include "ui/charts/chartspage.h"

#include "app/core/replies.h"
#include "ui/charts/chartexport.h"
#include "ui/charts/dayscard.h"
#include "ui/charts/figurescard.h"
#include "ui/charts/spanbar.h"
#include "ui/dialogs/questions.h"
#include "ui/widgets/flowlayout.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"
#include "ui/window/usersettings.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPushButton>

namespace relaydeck {

ChartsPage::ChartsPage(PanelContext &context)
    : m_context(context),
      m_view(new ChartView(context, tr("Chart"))),
      m_title(makeToolButton({}, this, [] {}))
{
    auto *days = new DaysCard(context, *m_view);
    auto *charts = new QMenu(this);
    m_title->setFont(Label::fontFor(Label::Size::Heading));
    m_title->setMinimumWidth(lines(5));
    m_title->setToolTip(tr("Open, save or rename a chart"));
    m_title->setAccessibleDescription(m_title->toolTip());
    m_title->setIcon(ownIcon(Glyph::Down));
    m_title->setLayoutDirection(Qt::RightToLeft); // The arrow follows the name.
    connect(m_title, &QToolButton::clicked, this, [this, charts] {
        fillChartMenu(*charts);
        charts->popup(m_title->mapToGlobal(m_title->rect().bottomLeft()));
    });
    auto *channels = new QPushButton(tr("Channels"));
    channels->setCheckable(true);
    auto *exporting = new QPushButton(tr("Export"));
    auto *exports = new QMenu(exporting);
    exports->addAction(tr("&Picture…"), this, [this] { exportPicture(m_context, *m_view); });
    exports->addAction(tr("&Values as CSV…"), this, [this] { exportValues(m_context, *m_view); });
    exports->addAction(tr("&Time on each day as CSV…"), this,
                       [this, days] { exportDays(m_context, *m_view, days->days()); });
    exports->addSeparator();
    exports
        ->addAction(tr("&Save the chart in the workspace…"), this,
                    [this] { askForName(tr("Save the chart"), {}); })
        ->setEnabled(context.showsWorkspace());
    exporting->setMenu(exports);

    auto *tools = new FlowLayout(Qt::AlignRight);
    auto *presets = new QWidget;
    for (QWidget *tool :
         QList<QWidget *>{presets, new SpanBar(*m_view, *presets), channels, exporting}) {
        tools->addWidget(tool);
        m_toolsWidth += tool->sizeHint().width();
    }
    auto *header = bare<QHBoxLayout>();
    header->addWidget(m_title, 0, Qt::AlignTop);
    header->addLayout(tools, 1);
    auto *card = new Card;
    bare<QVBoxLayout>(card)->addWidget(m_view);
    auto *below = bare<QHBoxLayout>();
    below->addWidget(new FiguresCard(context, *m_view), 3);
    below->addWidget(days, 2);
    auto *column = bare<QVBoxLayout>(this);
    column->setContentsMargins(lines(1), lines(0.3), lines(1), lines(0.5));
    column->addLayout(header);
    column->addWidget(card, 8);
    column->addLayout(below, 5);

    connect(channels, &QPushButton::toggled, m_view, &ChartView::showChooser);
    connect(m_view, &ChartView::chartEdited, this, [this] {
        if (const Chart &chart = m_view->chart(); !chart.name.isEmpty())
            m_context.report(m_context.backend().edit(edit::Put<Chart>{chart.name, chart}));
    });
    connect(&context.backend(), &Backend::workspaceChanged, this, &ChartsPage::followWorkspace);
    const QList<Chart> &stored = context.backend().workspace().config().charts;
    const Result<Chart> last = findNamed(stored, UserSettings::current().chart);
    showChart(last ? *last : stored.value(0, suggestedChart(context.backend())));
    m_view->follow(24h);
}

void ChartsPage::showChart(const Chart &chart)
{
    if (chart.channels != m_view->chart().channels)
        m_view->setCursors({});
    m_view->setChart(chart);
    showTitle();
    if (!chart.name.isEmpty() && chart.name != UserSettings::current().chart)
        UserSettings::update(
            [name = chart.name](UserSettings &settings) { settings.chart = name; });
}

// It takes the room that the tools leave, so that those stay in one row if they can.
void ChartsPage::showTitle()
{
    const QString &name = m_view->chart().name;
    m_title->setAccessibleName(name.isEmpty() ? tr("Unsaved chart") : name);
    const int room = std::max(width() - m_toolsWidth - lines(6), lines(10));
    m_title->setText(withoutMnemonic(
        m_title->fontMetrics().elidedText(m_title->accessibleName(), Qt::ElideRight, room)));
}

// A chart that is no longer stored stays in sight, without its name.
void ChartsPage::followWorkspace()
{
    const Chart &shown = m_view->chart();
    const Result<Chart> stored =
        findNamed(m_context.backend().workspace().config().charts, shown.name);
    if (!shown.name.isEmpty())
        showChart(stored ? *stored : Chart{{}, shown.channels, shown.shading});
}

void ChartsPage::fillChartMenu(QMenu &menu)
{
    menu.clear();
    const QString name = m_view->chart().name;
    for (const Chart &chart : m_context.backend().workspace().config().charts) {
        QAction *action =
            menu.addAction(withoutMnemonic(chart.name), this, [this, chart] { showChart(chart); });
        action->setCheckable(true);
        action->setChecked(chart.name == name);
    }
    menu.addSeparator();
    menu.addAction(menuIcon(Glyph::Add), tr("&New chart"), this, [this] { showChart({}); });
    menu.addAction(menuIcon(Glyph::Save), name.isEmpty() ? tr("&Save…") : tr("&Save a copy…"), this,
                   [this] { askForName(tr("Save the chart"), {}); })
        ->setEnabled(m_context.showsWorkspace());
    if (name.isEmpty())
        return;
    menu.addAction(menuIcon(Glyph::Edit), tr("&Rename…"), this,
                   [this, name] { askForName(tr("Rename the chart"), name); });
    menu.addAction(menuIcon(Glyph::Remove), tr("Re&move"), this, [this, name] {
        m_context.report(m_context.backend().edit(edit::RemoveChart{name}));
    });
}

void ChartsPage::askForName(const QString &title, const QString &oldName)
{
    askForText(this, title, oldName, [this, oldName](const QString &name) {
        Chart chart = m_view->chart();
        chart.name = name;
        return transformed(this, m_context.backend().edit(edit::Put<Chart>{oldName, chart}),
                           [this, chart](const Outcome &stored) {
                               if (stored)
                                   showChart(chart);
                               return stored;
                           });
    });
}

} // namespace relaydeck
