#include "ui/monitor/eventexport.h"

#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include "app/record/eventtables.h"
#include "ui/widgets/card.h"
#include "ui/widgets/toolbutton.h"

#include <QBoxLayout>
#include <QProgressBar>

namespace relaydeck {

EventExport::EventExport(Backend &backend) : m_backend(backend), m_progress(new QProgressBar)
{
    m_progress->setAccessibleName(tr("Progress of the export"));
    m_progress->setTextVisible(false);
    m_progress->setFixedSize(lines(4), lines(0.5));
    auto *row = bare<QHBoxLayout>(this, 0.2);
    row->addWidget(m_progress);
    row->addWidget(makeToolButton(tr("Cancel"), this, [this] {
        if (m_reading != 0)
            finish(Done{tr("The export was cancelled. Nothing was written.")});
    }));
    hide();
}

void EventExport::start(const EventFilter &filter, const QString &path)
{
    m_path = path;
    m_text = (QChar(QChar::ByteOrderMark) + csvHeader()).toUtf8()
             + "\r\n"; // Spreadsheets need the mark to read UTF-8.
    m_note.clear();
    m_count = 0;
    m_progress->setValue(0);
    show();
    // Fix the end time, or the export might never catch up with a busy board.
    HistoryQuery query{filter};
    query.filter.toTime = filter.toTime.value_or(m_backend.clock().wallTime().toMSecsSinceEpoch());
    readPage(query);
}

void EventExport::readPage(const HistoryQuery &query)
{
    const Ticket<HistoryPage> reading = m_backend.ask(request::ReadEvents{query});
    m_reading = reading.request;
    reading.then(this, [this, request = reading.request,
                        end = query.filter.toTime.value_or(0)](const Result<HistoryPage> &page) {
        if (m_reading == request)
            page ? takePage(*page, end) : finish(page.error());
    });
}

void EventExport::takePage(const HistoryPage &page, qint64 endTime)
{
    m_note += page.note;
    for (const Event &event : page.events) {
        m_firstTime = m_count++ == 0 ? event.time.toMSecsSinceEpoch() : m_firstTime;
        m_text += csvLine(event).toUtf8() + "\r\n";
    }
    if (page.next) {
        if (m_count > 0)
            m_progress->setValue(
                static_cast<int>(m_progress->maximum() * (page.next->filter.fromTime - m_firstTime)
                                 / std::max<qint64>(1, endTime - m_firstTime)));
        return readPage(*page.next);
    }
    m_reading = 0;
    inBackground<Outcome>([path = m_path, text = m_text] {
        return replaceFile(path, text, Backup::None);
    }).then(this, [this](const Outcome &written) {
        finish(written ? Done{(tr("%Ln event(s) exported to %1.", nullptr, m_count).arg(m_path)
                               + u' ' + m_note)
                                  .trimmed()}
                       : written);
    });
}

void EventExport::finish(const Outcome &outcome)
{
    m_reading = 0;
    m_text.clear();
    hide();
    emit finished(outcome);
}

} // namespace relaydeck
