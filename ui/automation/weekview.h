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
    /// A day's heading if it has no periods; else one relay on that day.
    struct Row {
        qsizetype day = 0;
        QString name{};
        QList<RelayPlan::Period> periods{};
    };

    void refresh();
    void take(const WeekPlan &plan);
    QRectF trackOf(qsizetype row) const;
    double xOf(const QDateTime &time, qsizetype day) const;
    QRectF barOf(const RelayPlan::Period &period, qsizetype row) const;
    void paintHeading(QPainter &painter, qsizetype row) const;
    void paintRelay(QPainter &painter, qsizetype row) const;
    QString describe(const RelayPlan::Period &period) const;

    Backend &m_backend;
    QList<Row> m_rows;
    QString m_remark;
    /// The local midnights from this morning's on.
    QList<QDateTime> m_days;
    /// Numbers the background jobs, so that a stale result is dropped.
    int m_lastJob = 0;
    Timer m_tick;
};

} // namespace relaydeck
