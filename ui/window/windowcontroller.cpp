#include "ui/window/windowcontroller.h"

#include "app/boards/portnames.h"
#include "app/core/replies.h"
#include "app/mqtt/bridge.h"
#include "app/workspace/workspacefile.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

bool isSimulated(const std::optional<BoardConfig> &board)
{
    return board && tidyPort(board->port) == simulatedPort;
}

} // namespace

WindowController::~WindowController() = default;

Reply WindowController::open(const Wanted &wanted)
{
    if (m_opening)
        return Reply::ready(Error::badInput(tr("Another workspace is still being opened.")));
    const Promise<Outcome> opened;
    m_opening = change(wanted);
    m_opening->then([this, opened](const Outcome &outcome) {
        m_opening.reset();
        opened.finish(outcome);
        checkFinished();
    });
    return opened.future();
}

Task<Outcome> WindowController::reach(WorkspaceSession *session, Wanted wanted)
{
    if (wanted.path.isEmpty() && !wanted.computer)
        co_return session->hostDemo();
    const bool isUnsaved = isSimulated(wanted.board) && !wanted.computer;
    Reply opening = Reply::ready(Done());
    if (wanted.computer)
        opening = session->attach(*wanted.computer);
    else if (isUnsaved)
        opening = Reply::ready(session->hostUnsaved());
    else
        opening = session->host(wanted.path, mqtt::makeBridge);
    const Reply openedOrCancelled = firstOf(this, opening, wanted.cancellation);
    Outcome outcome = co_await openedOrCancelled;
    Backend *backend = &session->backend();
    if (outcome && wanted.addition) {
        const Reply adding = backend->ask(request::ApplyEdit{edit::AddBoard{*wanted.addition}});
        outcome = co_await adding;
    }
    if (!outcome || !wanted.board)
        co_return outcome;

    // What to assume holds for this run only.
    const Assumption assumption = std::exchange(wanted.board->assumption, Assumption::Nothing);
    if (isUnsaved) {
        const Reply adding = backend->edit(edit::AddBoard{*wanted.board});
        outcome = co_await adding;
    } else {
        const request::JoinBoard join{*wanted.board, backend->workingFolder()};
        const Future<Result<QString>> joining = backend->ask(join);
        const Result<QString> joined = co_await joining;
        outcome = joined ? outcome : joined.error();
    }
    for (const Board *board : backend->boards())
        backend->ask(request::Prepare{.board = board->id(), .assume = assumption});
    co_return outcome;
}

Task<Outcome> WindowController::change(Wanted wanted)
{
    const bool isSameStation =
        wanted.replaces && !wanted.path.isEmpty() && !wanted.replaces->backend().otherComputer()
        && realPathOf(wanted.path) == wanted.replaces->backend().status().path;
    if (isSameStation && !wanted.replaces->session().isLone())
        co_return Done();
    if (isSameStation) {
        const Reply closing = wanted.replaces->closeWindow();
        const Outcome closed = co_await closing;
        if (!closed)
            co_return Done();
        wanted.replaces.clear();
    }

    const bool isLone = wanted.board && (wanted.computer || !isSimulated(wanted.board));
    auto session = std::make_unique<WorkspaceSession>(
        m_clock, message::Hello{.role = isLone ? Client::Role::LoneWindow : Client::Role::Window});
    Task<Outcome> reaching = reach(session.get(), wanted);
    const Outcome reached = co_await std::move(reaching);
    bool isShown =
        reached && (isLone || wanted.computer || session->backend().status().windows <= 1);
    if (reached && !isShown)
        session->backend().ask(request::RaiseWindow()); // A workspace has one window.
    if (isShown && wanted.replaces) {
        const Reply closing = wanted.replaces->closeWindow(wanted.isCopyOfIt);
        const Outcome closed = co_await closing;
        isShown = bool(closed);
    }
    if (isShown) {
        adopt(std::move(session));
        co_return reached;
    }
    const Reply leaving = session->close();
    [[maybe_unused]] const Outcome nothingToLose = co_await leaving;
    co_return reached;
}

void WindowController::adopt(std::unique_ptr<WorkspaceSession> session)
{
    OpenWorkspace *opened =
        m_open.emplace_back(std::make_unique<OpenWorkspace>(std::move(session))).get();
    connect(
        opened, &OpenWorkspace::finished, this,
        [this, opened] {
            m_open.remove_if([opened](const auto &known) { return known.get() == opened; });
            checkFinished();
        },
        Qt::QueuedConnection);
    connect(opened, &OpenWorkspace::windowMade, this, [this, opened](const MainWindow *window) {
        connect(window, &MainWindow::demoRequested, this,
                [this, opened] { openFrom({.replaces = opened}); });
        connect(window, &MainWindow::openRequested, this,
                [this, opened](const QString &path) { openFrom({path, {}, opened}); });
        connect(
            window, &MainWindow::realBoardAdded, this,
            [this, opened](const BoardConfig &config) {
                openFrom({.path = defaultWorkspacePath(), .replaces = opened, .addition = config});
            },
            Qt::QueuedConnection);
        connect(window, &MainWindow::computerRequested, this,
                [this, opened](const SshTarget &computer, const Promise<Outcome> &answer) {
                    open(
                        {.replaces = opened, .computer = computer, .cancellation = answer.future()})
                        .then(this, [answer](const Outcome &outcome) { answer.finish(outcome); });
                });
        connect(window, &MainWindow::savedAs, this,
                [this, opened](const QString &path) { openFrom({path, {}, opened, true}); });
    });
    opened->showWindow();
}

void WindowController::openFrom(const Wanted &wanted)
{
    const bool isThere = wanted.path.isEmpty() || wanted.path == defaultWorkspacePath()
                         || QFileInfo::exists(wanted.path);
    const Reply opening =
        isThere ? open(wanted)
                : Reply::ready(Error::badInput(tr("%1 is no longer there.").arg(wanted.path)));
    opening.then(this, [asker = wanted.replaces](const Outcome &outcome) {
        if (asker && asker->window())
            asker->window()->showProblem(outcome);
    });
}

void WindowController::quit()
{
    m_opening.reset();
    const bool hurries = std::exchange(m_isQuitting, true);
    for (const std::unique_ptr<OpenWorkspace> &opened : m_open)
        hurries ? opened->session().close() : opened->leave();
    checkFinished();
}

void WindowController::checkFinished()
{
    if (m_open.empty() && !m_opening)
        emit finished();
}

} // namespace relaydeck
