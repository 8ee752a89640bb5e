#pragma once

#include "app/station/station.h"
#include "ui/window/mainwindow.h"

namespace relaydeck {

/// Holds the open workspace and its window, and swaps them for another. The new one is read and
/// checked first, so a bad file closes nothing.
class WindowController : public QObject
{
    Q_OBJECT

public:
    using Filler = std::function<Outcome(Station &)>;

    explicit WindowController(Clock &clock) : m_clock(clock) {}

    Outcome open(const Filler &fill);
    Outcome openWorkspace(const QString &path);
    Outcome openDemo();
    /// False if all that was asked for was shown by another program's window.
    bool hasWindow() const { return m_window != nullptr; }
    /// With no question.
    void quit();

    Station &station() const { return *m_station; }
    MainWindow &window() const { return *m_window; }

signals:
    void finished();

private:
    void showNext();

    Clock &m_clock;
    std::unique_ptr<Station> m_next;
    std::unique_ptr<Station> m_station;
    std::unique_ptr<MainWindow> m_window;
};

} // namespace relaydeck
