// relaydeck-bench [exchanges] [latency] [start-up] [idling] [monitor] [rules]

#include "app/platform/console.h"
#include "tests/bench/bench.h"
#include "ui/widgets/theme.h"

#include <QApplication>
#include <QElapsedTimer>
#include <QFile>
#include <QTemporaryDir>
#include <QTimer>

#include <unistd.h>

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

void spin(Millis duration)
{
    QEventLoop loop;
    QTimer::singleShot(duration, Qt::PreciseTimer, &loop, &QEventLoop::quit);
    loop.exec();
}

void await(const Reply &reply)
{
    QEventLoop loop;
    reply.then(&loop, [&loop](const Outcome &) { loop.quit(); });
    if (!reply.isFinished())
        loop.exec();
    if (!reply.result())
        qFatal("%s", qPrintable(reply.result().error().message));
}

double residentMiB(qint64 process)
{
    QFile statm(u"/proc/%1/statm"_s.arg(process));
    if (!statm.open(QIODevice::ReadOnly))
        qFatal("A program has ended before it was measured.");
    return statm.readAll().split(' ').value(1).toDouble() * double(::getpagesize()) / (1 << 20);
}

void printRow(const QString &work, const QString &measured, const QString &budget, bool holds)
{
    printLine(
        u"| %1 | %2 | %3 | %4 |"_s.arg(work, measured, budget, holds ? u"holds" : u"**misses**"));
}

void printRatio(const QString &work, const QList<double> &ours, const QList<double> &floor,
                double budget, const char *unit)
{
    const double median = quantile(ours, 0.5);
    const double least = quantile(floor, 0.5);
    printRow(work,
             QString::asprintf("%.1f %s, floor %.1f %s: %.2f ×", median, unit, least, unit,
                               median / least),
             u"%1 ×"_s.arg(budget), median / least <= budget);
}

} // namespace relaydeck::bench

int main(int argc, char *argv[])
{
    using namespace relaydeck;
    const QTemporaryDir home;
    for (const char *variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, home.path().toLocal8Bit());
    const QApplication application(argc, argv);
    applyTheme(Theme::Light);

    const QStringList chosen = QApplication::arguments().mid(1);
    for (const auto &[name, measure] : {std::pair(u"exchanges"_s, &bench::measureExchanges),
                                        std::pair(u"latency"_s, &bench::measureLatency),
                                        std::pair(u"start-up"_s, &bench::measureStartUp),
                                        std::pair(u"idling"_s, &bench::measureIdling),
                                        std::pair(u"monitor"_s, &bench::measureMonitor),
                                        std::pair(u"rules"_s, &bench::measureRules)}) {
        if (chosen.isEmpty() || chosen.contains(name))
            measure();
    }
}
