// From a click to the wire, and from the wire to the screen.

#include "app/link/link.h"
#include "app/station/station.h"
#include "tests/bench/bareport.h"
#include "tests/bench/bench.h"
#include "tests/support/program.h"
#include "ui/window/mainwindow.h"

#include "app/backend/localbackend.h"
#include "app/platform/systemclock.h"
#include <QElapsedTimer>
#include <QPushButton>
#include <QTest>
#include <QTimer>

namespace relaydeck::bench {

namespace {

constexpr int clickCount = 500;

/// Times the first byte after a click, and the first paint after a report.
class Stopwatch : public QObject
{
public:
    explicit Stopwatch(QAbstractButton &button) : m_button(button)
    {
        button.installEventFilter(this);
    }

    void noteWritten()
    {
        if (m_clicked.isValid())
            writing.append(lap(m_clicked));
    }
    void noteRead()
    {
        if (writing.size() > painting.size())
            m_read.start();
    }

    void clickMany()
    {
        while (painting.size() < clickCount) {
            QTest::mousePress(&m_button, Qt::LeftButton);
            spin(10ms);
            m_clicked.start();
            QTest::mouseRelease(&m_button, Qt::LeftButton);
            m_painted.exec();
        }
    }

    void printFor(const QString &work, QList<double> Stopwatch::*samples, const Stopwatch &floor,
                  double budget) const
    {
        const double worst = quantile(this->*samples, 0.99);
        printRow(
            work,
            QString::asprintf("p99 %.2f ms, floor %.2f ms", worst, quantile(floor.*samples, 0.99)),
            u"%1 ms"_s.arg(budget), worst <= budget);
    }

    QList<double> writing;
    QList<double> painting;

private:
    static double lap(QElapsedTimer &timer)
    {
        const double time = static_cast<double>(timer.nsecsElapsed()) / 1e6;
        timer.invalidate();
        return time;
    }

    // The timer fires once the whole window has been painted and handed to the display.
    bool eventFilter(QObject * /*watched*/, QEvent *event) override
    {
        if (event->type() == QEvent::Paint && m_read.isValid())
            QTimer::singleShot(0, this, [this] {
                if (m_read.isValid())
                    painting.append(lap(m_read));
                m_painted.quit();
            });
        return false;
    }

    QAbstractButton &m_button;
    QElapsedTimer m_clicked;
    QElapsedTimer m_read;
    QEventLoop m_painted;
};

} // namespace

void measureLatency()
{
    const test::SimulatorProgram simulator(u"k8090"_s);
    QPushButton bareButton;
    bareButton.setCheckable(true);
    Stopwatch floor(bareButton);
    {
        const BarePort port(simulator.port());
        QObject::connect(&bareButton, &QPushButton::toggled, &floor, [&](bool on) {
            port.write(on ? "04 11 01 00 00 EA 0F" : "04 12 01 00 00 E9 0F");
            floor.noteWritten();
            port.read();
            floor.noteRead();
            bareButton.update();
        });
        bareButton.show();
        spin(500ms);
        floor.clickMany();
        bareButton.hide();
    }

    SystemClock clock;
    Station station(clock);
    LocalBackend backend(station, {Client::Role::Window});
    await(backend.edit(edit::AddBoard{{.type = u"k8090"_s, .port = simulator.port()}}));
    await(backend.ask(request::RunAutomation()));
    const Device *board = station.boards().devices().constFirst();
    MainWindow window(backend);
    window.show();
    spin(1s);
    Stopwatch ours(named<QAbstractButton>(window, u"1 Relay 1"_s));
    QObject::connect(
        &board->link(), &Link::traffic, &ours, [&ours](Direction direction, const Chunk &chunk) {
            // The heartbeat's query, and its answer, which reports no change, do not count.
            if (direction == Direction::ToBoard && chunk.bytes[1] != '\x18')
                ours.noteWritten();
            else if (direction == Direction::FromBoard && chunk.bytes[2] != chunk.bytes[3])
                ours.noteRead();
        });
    ours.clickMany();
    ours.printFor(u"Click to first byte written"_s, &Stopwatch::writing, floor, 2);
    ours.printFor(u"Last byte read to repainted tile"_s, &Stopwatch::painting, floor, 20);
}

} // namespace relaydeck::bench
