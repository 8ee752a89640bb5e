#include "ui/window/desk.h"

#include "app/boards/demo.h"
#include "app/workspace/workspacefile.h"

#include <QFileInfo>

namespace relaydeck {

Outcome Desk::open(const Filler &fill)
{
    auto next = std::make_unique<Station>(m_clock);
    if (Outcome filled = fill(*next); !filled)
        return filled;
    m_next = std::move(next);
    if (m_window)
        m_window->close();
    else
        showNext();
    return Done();
}

Outcome Desk::openWorkspace(const QString &path)
{
    if (m_station)
        m_station->workspace().synchronise();
    return open([&path](Station &station) { return station.workspace().open(path); });
}

Outcome Desk::openDemo()
{
    return open([](Station &station) { return addDemoBoards(station.deck()); });
}

void Desk::quit()
{
    m_next.reset();
    m_window->quit();
}

void Desk::showNext()
{
    if (!m_next) {
        emit finished();
        return;
    }
    m_window.reset();
    m_station = std::move(m_next);
    m_station->run();
    m_window = std::make_unique<MainWindow>(*m_station);
    connect(m_window.get(), &MainWindow::finished, this, &Desk::showNext, Qt::QueuedConnection);
    connect(m_window.get(), &MainWindow::stayedOpen, this, [this] { m_next.reset(); });
    connect(m_window.get(), &MainWindow::demoRequested, this,
            [this] { m_window->showProblem(openDemo()); });
    connect(m_window.get(), &MainWindow::openRequested, this, [this](const QString &path) {
        const bool there = path == defaultWorkspacePath() || QFileInfo::exists(path);
        m_window->showProblem(there ? openWorkspace(path)
                                    : Error::badInput(tr("%1 is no longer there.").arg(path)));
    });
    m_window->show();
}

} // namespace relaydeck
