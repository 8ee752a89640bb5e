#include "ui/window/windowcontroller.h"

#include "app/workspace/demo.h"
#include "app/workspace/workspacefile.h"

#include <QFileInfo>

namespace relaydeck {

Outcome WindowController::open(const Filler &fill)
{
    auto next = std::make_unique<Station>(m_clock);
    if (Outcome filled = fill(*next); !filled)
        return filled;
    // A workspace has one window.
    const QString path = next->workspace().path();
    if (m_station && !path.isEmpty() && path == m_station->workspace().path())
        return Done();
    if (!path.isEmpty() && !next->ownership().claim(u"window:"_s + path)) {
        auto *other = new QLocalSocket(this);
        other->connectToServer(Ownership::socketFor(u"window:"_s + path));
        sendMessage(*other, {{u"version"_s, controlVersion}, {u"raise"_s, true}});
        connect(other, &QLocalSocket::disconnected, other, &QObject::deleteLater);
        return Done();
    }
    m_next = std::move(next);
    if (m_window)
        m_window->close();
    else
        showNext();
    return Done();
}

Outcome WindowController::openWorkspace(const QString &path)
{
    if (m_station)
        m_station->workspace().synchronise();
    return open([&path](Station &station) { return station.workspace().open(path); });
}

Outcome WindowController::openDemo()
{
    return open([](Station &station) {
        const Outcome added = addDemoBoards(station.boardSet());
        return !added ? added : station.automate([](Automation &automation) {
            automation = demoAutomation();
            return Done();
        });
    });
}

void WindowController::quit()
{
    m_next.reset();
    m_window->quit();
}

void WindowController::showNext()
{
    if (!m_next) {
        emit finished();
        return;
    }
    m_window.reset();
    m_station = std::move(m_next);
    m_station->run();
    m_window = std::make_unique<MainWindow>(*m_station);
    connect(m_window.get(), &MainWindow::finished, this, &WindowController::showNext,
            Qt::QueuedConnection);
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
