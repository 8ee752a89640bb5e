// The verbs that print events until they are interrupted.

#include "app/cli/commandrun.h"
#include "app/core/replies.h"
#include "app/record/capturerecorder.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"

#include <QFileInfo>

namespace relaydeck {
namespace {

/// Prints the present state of one board or of the workspace's, and then each event.
class Follower : public QObject
{
public:
    using Filter = std::function<bool(const Event &)>;

    Follower(CommandRun *run, QString board, Filter filter)
        : m_run(run), m_board(std::move(board)), m_filter(std::move(filter))
    {
        Backend &backend = run->backend();
        connect(&backend, &Backend::happened, this, [this, &backend](const Event &event) {
            const Board *own = backend.findBoard(event.boardId);
            if (own ? concerns(*own) : m_board.isEmpty())
                print(event);
        });
        // A board also goes for a moment if its options change, or if it is a guest of a lost
        // station.
        connect(&backend, &Backend::boardRemoved, this, [this, &backend](const Board *gone) {
            if (gone->id() == m_board && !backend.disconnection()
                && !backend.workspace().findBoard(m_board) && !backend.status().isShuttingDown)
                end(Error::unreachable(Text::tr("%1 was removed.").arg(gone->name())));
        });
        run->interruption().then(this, [this](const Outcome &reason) {
            end(reason.error().kind == Error::Kind::Cancelled ? Done() : reason);
        });
    }

    /// `greet` is called for each board, now and when it is added.
    void start(const std::function<void(const Board &)> &greet)
    {
        const auto add = [this, greet](const Board *board) {
            if (!concerns(*board))
                return;
            for (const Event &event : board->state().snapshot())
                print(event);
            greet(*board);
        };
        connect(&m_run->backend(), &Backend::boardAdded, this, add);
        for (const Board *board : m_run->backend().boards())
            add(board);
    }

    void print(const Event &event)
    {
        if (!ended().isFinished() && m_filter(event)
            && !m_run->stream(m_run->invocation().json ? toLine(toJson(event)) : eventText(event)))
            end(Done());
    }

    /// Takes effect from the event loop, since the follower is destroyed then.
    void end(const Outcome &outcome)
    {
        QMetaObject::invokeMethod(
            m_run, [ending = m_ending, outcome] { ending.finish(outcome); }, Qt::QueuedConnection);
    }
    Reply ended() const { return m_ending.future(); }

private:
    bool concerns(const Board &board) const
    {
        return m_board.isEmpty() ? !board.isGuest() : board.id() == m_board;
    }

    CommandRun *m_run;
    QString m_board;
    Filter m_filter;
    Promise<Outcome> m_ending;
};

const Board *boardOnLineOf(const Traffic &frame, const QList<Board *> &boards)
{
    const auto found = std::ranges::find_if(boards, [&frame](const Board *board) {
        return board->type().protocol == frame.type->protocol
               && board->traits().linePort == frame.port;
    });
    return found == boards.end() ? nullptr : *found;
}

Task<Outcome> watchBoards(CommandRun *run)
{
    if (run->boards().isEmpty())
        co_return Catalog().defaultBoard(std::nullopt).error();
    const request::Prepare everything;
    const Result<request::Prepare> prepared =
        co_await run->prepare(everything, CommandRun::IfHeld::GoThere);
    if (!prepared)
        co_return prepared.error();

    Backend &backend = run->backend();
    const bool printsFrames = run->hasFlag(u"frames"_s);
    std::optional<CaptureRecorder> capture;
    Follower follower(run, run->board(), [](const Event &) { return true; });
    if (run->hasFlag(u"record"_s))
        QObject::connect(
            &capture.emplace(
                QFileInfo(run->invocation().flags.value(u"record"_s)).absoluteFilePath()),
            &CaptureRecorder::failed, &follower, &Follower::end);
    QObject::connect(&backend, &Backend::traffic, &follower, [&](const Traffic &frame) {
        const Board *board = boardOnLineOf(frame, run->boards());
        if (board && printsFrames)
            follower.print({.time = frame.time,
                            .board = board->name(),
                            .kind = EventKind::Frame,
                            .name = frame.directionKey(),
                            .value = frame.bytesText(),
                            .detail = frame.describe().summary});
        if (board && capture)
            capture->record(frame);
    });
    backend.wantFrames(&follower, printsFrames || capture);
    follower.start([&backend](const Board &board) { backend.ask(request::Watch{board.id()}); });

    const Reply watching = follower.ended();
    const Outcome outcome = co_await watching;
    const Reply flushing = outcome && capture ? capture->flush() : Reply::ready(outcome);
    co_return co_await flushing;
}

void remarkOnNews(CommandRun *run, const StationStatus &told, const StationStatus &status)
{
    if (status.warnings != told.warnings)
        run->remark(status.warnings.join(u'\n'));
    if (status.workspaceTrouble != told.workspaceTrouble)
        run->remark(status.workspaceTrouble);
    if (told.historyTrouble.isEmpty())
        run->remark(status.historyTrouble);
    if (status.mqtt != told.mqtt
        && (status.mqtt.state == MqttStatus::State::Connected
            || status.mqtt.state == MqttStatus::State::Failed))
        run->remark(status.mqtt.text());
}

Task<Outcome> serveWorkspace(CommandRun *run)
{
    const request::Prepare everything;
    const Result<request::Prepare> prepared =
        co_await run->prepare(everything, CommandRun::IfHeld::Refuse);
    if (!prepared)
        co_return prepared.error();

    // A board outside the workspace is served alone.
    Backend &backend = run->backend();
    const bool isAlone = !run->board().isEmpty() && !backend.workspace().findBoard(run->board());
    Follower follower(run, isAlone ? run->board() : QString(), [](const Event &event) {
        return event.kind == EventKind::Link || event.kind == EventKind::Error;
    });
    StationStatus told = backend.status();
    QObject::connect(&backend, &Backend::statusChanged, &follower, [&] {
        remarkOnNews(run, told, backend.status());
        told = backend.status();
    });
    follower.start([&backend, isAlone](const Board &board) {
        if (isAlone)
            backend.ask(request::Watch{board.id()});
    });
    if (!isAlone)
        backend.ask(request::RunAutomation());
    const Reply serving = follower.ended();
    co_return co_await serving;
}

} // namespace

Verbs followingVerbs()
{
    return {{u"watch [--frames] [--record FILE]"_s,
             Text::tr("print events as they happen, until interrupted"), watchBoards},
            {.usage = u"serve"_s,
             .help = Text::tr("run the workspace, its rules and its history, with no window"),
             .run = serveWorkspace,
             .needs = Needs::Hosting,
             .refusesSsh = true}};
}

} // namespace relaydeck
