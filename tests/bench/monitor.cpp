#include "app/sim/simulator.h"
#include "app/station/station.h"
#include "protocols/loxone/codec.h"
#include "tests/bench/bench.h"
#include "ui/window/mainwindow.h"

#include <QApplication>
#include <QFile>
#include <QLineEdit>
#include <QScrollBar>
#include <QTabBar>
#include <QTableView>

#include <ctime>
#include <unistd.h>

namespace relaydeck::bench {
namespace {

constexpr loxone::Serial serial = 0x01FF0A00;

void spin(Millis duration)
{
    QEventLoop loop;
    QTimer::singleShot(duration, &loop, &QEventLoop::quit);
    loop.exec();
}

double residentMiB()
{
    QFile statm(u"/proc/self/statm"_s);
    return statm.open(QIODevice::ReadOnly) ? statm.readAll().split(' ').value(1).toDouble()
                                                 * double(::getpagesize()) / (1 << 20)
                                           : 0;
}

template <typename Widget>
Widget &named(const QWidget &window, const QString &name)
{
    const QList<Widget *> all = window.findChildren<Widget *>();
    return **std::find_if(all.begin(), all.end(), [&name](const Widget *widget) {
        return widget->accessibleName() == name;
    });
}

/// Every frame moves an analog input, and so is an event for the gauge, the lists and the history.
void floodTheBus(Station &station, int framesPerSecond)
{
    Simulator &simulator = *station.deck().devices().constFirst()->simulator();
    int sent = 0;
    int seen = 0;
    QElapsedTimer elapsed;
    QTimer feed;
    QObject::connect(&station.deck(), &Deck::happened, &feed, [&seen](const Event &event) {
        seen += event.kind == EventKind::AnalogInput ? 1 : 0;
    });
    feed.callOnTimeout(&feed, [&] {
        QByteArray lines;
        for (; sent < elapsed.elapsed() * framesPerSecond / 1000; ++sent)
            lines += slcan::encode(*CanFrame::fromPacket(loxone::encodeFrom(
                serial, loxone::AnalogInputs{{quint16(1 + (sent + framesPerSecond) % 997)}})));
        emit simulator.sent(lines);
    });
    const std::clock_t start = std::clock();
    elapsed.start();
    feed.start(10ms);
    spin(5s);
    const double load =
        100.0 * double(std::clock() - start) / CLOCKS_PER_SEC / (double(elapsed.elapsed()) / 1000);
    const bool limited = framesPerSecond < 1000;
    printRow(u"%1 CAN frames/s, Frames open"_s.arg(framesPerSecond),
             QString::asprintf("%.1f %% of a core; %d of %d lost", load, sent - seen, sent),
             limited ? u"10 %; none lost"_s : u"none lost"_s,
             sent == seen && (!limited || load <= 10));
}

void pourEvents(Station &station, const QWidget &window)
{
    double filled = 0;
    for (int batch = 0; batch < 1000; ++batch) {
        for (int count = 0; count < 1000; ++count)
            emit station.deck().happened({station.clock().wallTime(), u"Bench"_s, EventKind::Input,
                                          1 + count % 8, u"Door"_s,
                                          count / 8 % 2 == 0 ? u"on"_s : u"off"_s});
        spin(15ms);
        if (batch == 300)
            filled = residentMiB();
    }
    spin(2s);
    printRow(u"Memory from 300,000 to 1,000,000 events"_s,
             QString::asprintf("%.0f MiB, then %.0f MiB", filled, residentMiB()), u"flat"_s,
             residentMiB() < filled * 1.1);

    QList<double> stalls;
    auto &view = named<QTableView>(window, u"Events"_s);
    for (int step = 0; step < 20; ++step) {
        stalls.append(timeOf([&] {
            if (step % 2 == 0)
                named<QLineEdit>(window, u"Filter"_s)
                    .setText(QStringList{u"door"_s, u"nothing"_s, u"off"_s}.at(step % 3));
            else
                view.verticalScrollBar()->setValue(step * 500);
            QApplication::processEvents();
        }));
    }
    printRow(u"Scrolling and filtering after that"_s,
             QString::asprintf("worst %.1f ms", quantile(stalls, 1)), u"50 ms"_s,
             quantile(stalls, 1) <= 50);
}

} // namespace

void measureMonitor()
{
    SystemClock clock;
    Station station(clock);
    if (!station.deck().add({.type = u"loxone-extension"_s, .port = simulatedPort}))
        qFatal("There is no simulated extension.");
    station.run();
    MainWindow window(station);
    window.show();
    spin(2s);
    named<QTabBar>(window, u"Monitor"_s).setCurrentIndex(1);
    floodTheBus(station, 950);
    floodTheBus(station, 9500);
    named<QTabBar>(window, u"Monitor"_s).setCurrentIndex(0);
    pourEvents(station, window);
}

} // namespace relaydeck::bench
