#include "ui/monitor/eventspane.h"

#include "ui/dialogs/files.h"
#include "ui/monitor/eventexport.h"
#include "ui/monitor/eventfilters.h"
#include "ui/monitor/logview.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"
#include "ui/widgets/toolbutton.h"

#include <QAction>
#include <QBoxLayout>

namespace relaydeck {

EventsPane::EventsPane(Backend &backend)
    : m_model(new EventModel(backend, this)),
      m_filters(new EventFilters(backend, this)),
      m_view(new LogView(*m_model, LogView::Newest::AtTop)),
      m_nothing(new Label({}, Tone::Muted)),
      m_showAll(makeIconButton(Glyph::Close, tr("Clear the filters"), this,
                               [this] { m_filters->clear(); })),
      m_export(new EventExport(backend))
{
    m_view->setColumnWidths({7.5, 7, 9, 6});
    m_view->setAccessibleName(tr("Events"));
    m_view->setAccessibleDescription(tr("The newest first. Enter shows one on the timeline."));
    bare<QVBoxLayout>(this)->addWidget(m_view);
    auto *overlay = bare<QHBoxLayout>(m_view->viewport());
    overlay->setAlignment(Qt::AlignCenter);
    overlay->addWidget(m_nothing);

    for (QWidget *control : m_filters->controls())
        addTool(control);
    addTool(m_showAll);
    addPauseButton([this](bool paused) { m_model->setPaused(paused); });
    m_exportButton = addButton(tr("Export…"), [this] {
        chooseFileToSave(this, tr("Export events"), u"events.csv"_s,
                         [this](const QString &path) { exportTo(path); });
    });
    addTool(m_export);

    const auto addLink = [this](Glyph glyph, const QString &label,
                                void (EventsPane::*signal)(const Event &)) {
        return m_view->addAction(menuIcon(glyph), label, this, [this, signal] {
            if (m_view->currentIndex().isValid())
                emit(this->*signal)(Event(m_model->eventAt(m_view->currentIndex().row())));
        });
    };
    connect(m_view, &QTableView::activated,
            addLink(Glyph::Timeline, tr("Show on the &timeline"), &EventsPane::timelineRequested),
            &QAction::trigger);
    QAction *frames = addLink(Glyph::Frames, tr("Show its &frames"), &EventsPane::framesRequested);
    connect(m_view->selectionModel(), &QItemSelectionModel::currentRowChanged, this,
            [this, frames, start = backend.clock().wallTime()](const QModelIndex &row) {
                frames->setEnabled(row.isValid() && m_model->eventAt(row.row()).time >= start);
                frames->setText(frames->isEnabled() ? tr("Show its &frames")
                                                    : tr("Its frames are no longer kept"));
            });

    connect(m_export, &EventExport::finished, this, [this](const Outcome &outcome) {
        m_exportButton->show();
        tell(outcome);
    });
    connect(m_filters, &EventFilters::changed, this,
            [this] { m_model->setFilter(m_filters->filter()); });
    connect(m_filters, &EventFilters::spanChosen, this, &EventsPane::spanChosen);
    connect(m_model, &EventModel::failed, this, &EventsPane::failed);
    connect(m_model, &EventModel::settled, this, &EventsPane::showState);
    connect(m_model, &EventModel::modelReset, this, &EventsPane::showState);
    m_model->setFilter(m_filters->filter());
    showState();
}

void EventsPane::showChannel(const QString &board, ChannelId channel)
{
    m_filters->showChannel(board, channel);
}

void EventsPane::exportTo(const QString &path)
{
    m_exportButton->hide();
    m_export->start(m_model->filter(), path);
}

void EventsPane::showState()
{
    const bool isEmpty = m_model->rowCount() == 0;
    const QString none = m_filters->isNarrowed() ? tr("No event passes these filters.")
                                                 : tr("Nothing has happened yet.");
    m_nothing->setText(m_model->isReading() ? tr("Reading the history…") : none);
    m_nothing->setVisible(isEmpty);
    m_showAll->setEnabled(m_filters->isNarrowed());
    fitColumns();
}

// Columns only grow, so that the list does not jitter. Only the rows at both ends are measured,
// since new rows arrive there.
void EventsPane::fitColumns()
{
    constexpr int sampled = 20;
    const int rows = m_model->rowCount();
    for (int column = 0; column < EventModel::Explanation; ++column) {
        QString longest;
        for (int row = 0; row < rows;
             row = row + 1 == sampled ? std::max(sampled, rows - sampled) : row + 1)
            longest = std::max(
                longest, m_model->index(row, column).data().toString(),
                [](const QString &one, const QString &other) { return one.size() < other.size(); });
        m_view->setColumnWidth(column,
                               std::max(m_view->columnWidth(column),
                                        fontMetrics().horizontalAdvance(longest) + lines(1.2)));
    }
}

} // namespace relaydeck
