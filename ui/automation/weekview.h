#pragma once

#include "app/backend/backend.h"
#include "app/workspace/week.h"

#include <QWidget>

namespace relaydeck {

/// The coming seven days, with a line for each relay that a schedule switches.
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
    void take(const WeekPlan &plan);
    QRectF trackOf(qsizetype row) const;
    QRectF barOf(const RelayPlan::Period &period, qsizetype row) const;
    double xOf(const QDateTime &time) const;
    QString describe(const RelayPlan::Period &period) const;

    Backend &m_backend;
    /// The plan that is shown, the names of its relays, and the remark below it.
    WeekPlan m_plan;
    QStringList m_names;
    QString m_remark;
    /// The local midnights from this morning's on.
    QList<QDateTime> m_days;
    /// Numbers the background jobs, so that a stale result is dropped.
    int m_lastJob = 0;
    Timer m_tick;
};

} // namespace relaydeck
