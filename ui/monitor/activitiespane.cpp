#include "ui/monitor/activitiespane.h"

#include "app/backend/backend.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QHeaderView>
#include <QToolButton>
#include <QTreeWidget>
#include <QVBoxLayout>

namespace relaydeck {
namespace {

constexpr Millis countdownTick = 500ms;

ActivityId activityIn(const QTreeWidgetItem &row)
{
    return row.data(0, Qt::UserRole).toLongLong();
}

} // namespace

ActivitiesPane::ActivitiesPane(Backend &backend)
    : m_backend(backend),
      m_list(new QTreeWidget),
      m_nothing(new Label(tr("Pulses, delays, scripts and rules are listed here while they run."),
                          Tone::Muted)),
      m_stop(addButton(tr("Stop"), [this] { stopSelected(); })),
      m_tick(backend.clock(), [this] { refresh(); })
{
    m_list->setAccessibleName(tr("Running"));
    m_list->setFrameShape(QFrame::NoFrame);
    m_list->setRootIsDecorated(false);
    m_list->setUniformRowHeights(true);
    m_list->setHeaderLabels({tr("Kind"), tr("What"), tr("Progress"), tr("Started by")});
    for (int column = 0; const double width : {6, 26, 10})
        m_list->setColumnWidth(column++, lines(width));
    m_stop->setToolTip(tr("Stops the selected one, and sends the offs that are due for it. An "
                          "overdue off is given up."));
    m_stop->setEnabled(false);

    auto *column = bare<QVBoxLayout>(this);
    column->addWidget(m_list);
    column->addWidget(m_nothing, 1, Qt::AlignCenter);

    connect(m_list, &QTreeWidget::itemSelectionChanged, this,
            [this] { m_stop->setEnabled(!m_list->selectedItems().isEmpty()); });
    connect(&backend, &Backend::activitiesChanged, this, &ActivitiesPane::refresh);
}

// A row stays with its activity, so that Stop never hits one that has moved up into its place.
void ActivitiesPane::refresh()
{
    if (!isVisible())
        return;
    QHash<ActivityId, QTreeWidgetItem *> rows;
    for (int place = 0; place < m_list->topLevelItemCount(); ++place)
        rows.insert(activityIn(*m_list->topLevelItem(place)), m_list->topLevelItem(place));

    for (const ActivityInfo &activity : m_backend.activities()) {
        QTreeWidgetItem *row = rows.take(activity.id);
        if (!row)
            row = new QTreeWidgetItem(m_list);
        row->setData(0, Qt::UserRole, activity.id);
        for (int column = 0;
             const QString &text : {wordsFor(activity.kind), activity.description,
                                    activity.progressText(m_backend.clock().now()), activity.owner})
            row->setText(column++, text);
    }
    for (const QTreeWidgetItem *ended : std::as_const(rows)) {
        if (ended == m_list->currentItem())
            m_list->selectionModel()->clear();
        delete ended;
    }

    const bool isIdle = m_backend.activities().isEmpty();
    m_list->setHidden(isIdle);
    m_nothing->setVisible(isIdle);
    if (!isIdle)
        m_tick.start(countdownTick);
}

void ActivitiesPane::stopSelected()
{
    m_backend.stop(activityIn(*m_list->selectedItems().constFirst()))
        .then(this, [this](const Outcome &outcome) {
            if (!outcome)
                emit failed(outcome.error().message);
        });
}

} // namespace relaydeck
