#pragma once

// Each measurement prints its rows of the budget table, beside their floors from the same run.

#include "app/core/future.h"

#include <QElapsedTimer>
#include <QTimer>
#include <QWidget>

namespace relaydeck::bench {

/// In milliseconds.
double timeOf(const std::function<void()> &work);
double quantile(QList<double> samples, double share);
/// Runs the event loop.
void spin(Millis duration);
void await(const Reply &reply);
double residentMiB(qint64 process);

/// The longest that the event loop has been kept from its timers.
class StallMeter
{
public:
    StallMeter()
    {
        m_tick.setTimerType(Qt::PreciseTimer);
        m_tick.callOnTimeout(&m_tick, [this] { worst = std::max(worst, m_sinceTick.restart()); });
        m_sinceTick.start();
        m_tick.start(1ms);
    }

    qint64 worst = 0;

private:
    QTimer m_tick;
    QElapsedTimer m_sinceTick;
};

template <typename Widget>
Widget &named(const QWidget &window, const QString &name)
{
    const QList<Widget *> all = window.findChildren<Widget *>();
    return **std::find_if(all.begin(), all.end(), [&name](const Widget *widget) {
        return widget->isVisible() && widget->accessibleName() == name;
    });
}

void printRow(const QString &work, const QString &measured, const QString &budget, bool holds);
/// Compares medians.
void printRatio(const QString &work, const QList<double> &ours, const QList<double> &floor,
                double budget, const char *unit = "ms");

void measureExchanges();
void measureLatency();
void measureStartUp();
void measureIdling();
void measureMonitor();
void measureRules();

} // namespace relaydeck::bench
