#pragma once

#include "app/backend/backend.h"

#include <QWidget>

class QProgressBar;

namespace relaydeck {

/// Exports the history's events that pass a filter as CSV, the oldest first. The widget, a progress
/// bar with Cancel, is visible only meanwhile. The file is written whole or not at all.
class EventExport final : public QWidget
{
    Q_OBJECT

public:
    explicit EventExport(Backend &backend);

    void start(const EventFilter &filter, const QString &path);

signals:
    /// The note says what was written.
    void finished(const relaydeck::Outcome &outcome);

private:
    void readPage(const HistoryQuery &query);
    void takePage(const HistoryPage &page, qint64 endTime);
    void finish(const Outcome &outcome);

    Backend &m_backend;
    QProgressBar *m_progress;
    QString m_path;
    QByteArray m_text;
    QString m_note;
    int m_count = 0;
    qint64 m_firstTime = 0;
    /// The pending request for a page; an answer to any other is dropped.
    RequestId m_reading = 0;
};

} // namespace relaydeck
