#pragma once

#include "app/backend/backend.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QProgressBar>
#include <QPushButton>
#include <QScrollArea>
#include <QWidget>

namespace relaydeck {

/// "Running now": a card with Stop for each activity and each due off, whoever started it. Its
/// height never changes, and no card moves while the pointer is on the strip.
class RunningStrip final : public QScrollArea
{
    Q_OBJECT

public:
    /// Further activities are listed only in the monitor.
    static constexpr qsizetype mostCards = 40;

    explicit RunningStrip(Backend &backend);

signals:
    void failed(const QString &message);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }
    void leaveEvent(QEvent * /*event*/) override { refresh(); }

private:
    struct Entry {
        QWidget *card;
        Label *title;
        Label *progress;
        QProgressBar *bar;
        QPushButton *stop = nullptr;
    };

    Entry makeEntry(const ActivityInfo &activity);
    void refresh();

    Backend &m_backend;
    QHBoxLayout *m_cards;
    Label *m_remark;
    std::map<ActivityId, Entry> m_entries;
    Timer m_tick;
};

} // namespace relaydeck
