#include "app/backend/localbackend.h"
#include "app/platform/systemclock.h"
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

namespace relaydeck::bench {
namespace {

constexpr loxone::Serial serial = 0x01FF0A00;

/// Every frame moves an analog input, and so is an event for the gauge, the lists and the history.
void floodTheBus(Station &station, int framesPerSecond)
{
    Simulator &simulator = *station.boards().devices().constFirst()->simulator();
    int sent = 0;
    int seen = 0;
    QElapsedTimer elapsed;
    QTimer feed;
    QObject::connect(&station.boards(), &BoardSet::happened, &feed, [&seen](const Event &event) {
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

/// In batches of a thousand. After the first third every buffer has filled.
void pour(const QString &what, int batches, Millis pause, const std::function<void(int)> &one)
{
    const qint64 self = QCoreApplication::applicationPid();
    const StallMeter stalls;
    double filled = 0;
    for (int batch = 0; batch < batches; ++batch) {
        for (int count = 0; count < 1000; ++count)
            one(count);
        spin(pause);
        if (batch == batches / 3)
            filled = residentMiB(self);
    }
    spin(2s);
    printRow(what,
             QString::asprintf("%.0f MiB after a third, %.0f MiB at the end; longest stall %lld ms",
                               filled, residentMiB(self), stalls.worst),
             u"flat; 50 ms"_s, residentMiB(self) < filled * 1.1 && stalls.worst <= 50);
}

void pourFrames(Station &station)
{
    const QByteArray packet = loxone::encodeFrom(serial, loxone::DigitalInputs{});
    const BoardType *type = &station.boards().devices().constFirst()->type();
    pour(u"Then 10,000,000 frames"_s, 10'000, 1ms, [&](int) {
        emit station.boards().ports().traffic({station.clock().wallTime(),
                                               simulatedPort,
                                               type,
                                               Direction::FromBoard,
                                               {QByteArray(packet.data(), packet.size())}});
    });
}

void pourEvents(Station &station, const QWidget &window)
{
    pour(u"1,000,000 events"_s, 1000, 15ms, [&station](int count) {
        emit station.boards().happened({station.clock().wallTime(), u"Bench"_s, EventKind::Input,
                                        1 + count % 8, u"Door"_s,
                                        count / 8 % 2 == 0 ? u"on"_s : u"off"_s});
    });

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
    LocalBackend backend(station, {Client::Role::Window});
    await(backend.edit(edit::AddBoard{{.type = u"loxone-extension"_s, .port = simulatedPort}}));
    await(backend.ask(request::RunAutomation()));
    MainWindow window(backend);
    window.show();
    spin(2s);
    named<QTabBar>(window, u"Monitor"_s).setCurrentIndex(1);
    floodTheBus(station, 950);
    floodTheBus(station, 9500);
    named<QTabBar>(window, u"Monitor"_s).setCurrentIndex(0);
    pourEvents(station, window);
    named<QTabBar>(window, u"Monitor"_s).setCurrentIndex(1);
    pourFrames(station);
}

} // namespace relaydeck::bench
