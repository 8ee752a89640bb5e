#pragma once

// Each measurement prints its rows of the budget table, beside their floors from the same run.

#include "protocols/common/basics.h"

#include <QElapsedTimer>
#include <QList>

#include <functional>

namespace relaydeck::bench {

/// In milliseconds.
double timeOf(const std::function<void()> &work);
double quantile(QList<double> samples, double share);
void printRow(const QString &work, const QString &measured, const QString &budget, bool holds);
void printRatio(const QString &work, const QList<double> &ours, const QList<double> &floor,
                double budget);

void measureK8090();
void measureMonitor();

} // namespace relaydeck::bench
