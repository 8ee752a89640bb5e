#include "app/core/console.h"
#include "tests/bench/bench.h"
#include "ui/widgets/theme.h"

#include <QApplication>

namespace relaydeck::bench {

double timeOf(const std::function<void()> &work)
{
    QElapsedTimer timer;
    timer.start();
    work();
    return static_cast<double>(timer.nsecsElapsed()) / 1e6;
}

double quantile(QList<double> samples, double share)
{
    std::sort(samples.begin(), samples.end());
    return samples.at(qRound(share * static_cast<double>(samples.size() - 1)));
}

void printRow(const QString &work, const QString &measured, const QString &budget, bool holds)
{
    printLine(u"| %1 | %2 | %3 | %4 |"_s.arg(work, measured, budget, holds ? u"holds" : u"MISSES"));
}

void printRatio(const QString &work, const QList<double> &ours, const QList<double> &floor,
                double budget)
{
    const double median = quantile(ours, 0.5);
    const double least = quantile(floor, 0.5);
    printRow(work,
             QString::asprintf("%.1f ms, floor %.1f ms: %.2f ×", median, least, median / least),
             u"%1 ×"_s.arg(budget), median / least <= budget);
}

} // namespace relaydeck::bench

int main(int argc, char *argv[])
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    relaydeck::applyTheme(relaydeck::Theme::Light);
    relaydeck::bench::measureK8090();
    relaydeck::bench::measureMonitor();
}
