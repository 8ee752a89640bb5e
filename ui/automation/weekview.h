#pragma once

#include "app/backend/backend.h"
#include "app/workspace/week.h"

#include <QWidget>

namespace relaydeck {

/// The coming seven days, one below the other. Each has a line of 24 hours for every relay that a
/// schedule switches on that day.
class WeekView final : public QWidget
{
    Q_OBJECT

public:
    explicit WeekView(Backend &backend);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }
    void paintEvent(QPaintEvent *event) override;
    bool event(QEvent *event) override;

private:
    void refresh();
    void take(const WeekPlan &plan, const QList<WeekRow> &rows);
    QRectF trackOf(qsizetype row) const;
    QRectF barOf(const WeekRow::Bar &bar, qsizetype row) const;
    void paintHeading(QPainter &painter, qsizetype row) const;
    void paintRelay(QPainter &painter, qsizetype row) const;
    QString describe(const RelayPlan::Period &period) const;

    Backend &m_backend;
    QList<WeekRow> m_rows;
    QString m_remark;
    /// Numbers the background jobs, so that a stale result is dropped.
    int m_lastJob = 0;
    Timer m_tick;
};

} // namespace relaydeck
