#include "app/cli/dispatch.h"

#include "app/cli/localrun.h"
#include "app/platform/console.h"
#include "app/platform/quitsignals.h"
#include "app/station/station.h"

#include <QDeadlineTimer>
#include <QEventLoop>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QThread>

namespace relaydeck {
namespace {

constexpr Millis turnPatience = 10s;
constexpr unsigned long turnStepInMs = 10;
constexpr int connectPatienceInMs = 1000;

/// Nothing if nobody listens there, or if the holder left before it had taken the message.
std::optional<int> forward(const QString &port, const Job &job, const QJsonObject &message)
{
    QLocalSocket socket;
    socket.connectToServer(Ownership::socketFor(port));
    if (!socket.waitForConnected(connectPatienceInMs))
        return std::nullopt;
    QEventLoop loop;
    std::optional<int> code;
    bool accepted = false;
    bool hung = false;
    bool cannotPrint = false;
    bool gaveUp = false;
    QObject::connect(&socket, &QLocalSocket::disconnected, &loop, &QEventLoop::quit);
    QObject::connect(&socket, &QLocalSocket::readyRead, &loop, [&] {
        while (socket.canReadLine() && !code) {
            const QJsonObject reply = QJsonDocument::fromJson(socket.readLine()).object();
            accepted = true;
            if (reply.contains(u"out") && !printForJob(job, reply[u"out"].toString()))
                cannotPrint = true;
            if (reply.contains(u"err"))
                printRemark(reply[u"err"].toString());
            if (reply.contains(u"exit"))
                code = reply[u"exit"].toInt();
        }
        if (code)
            loop.quit();
        else if (cannotPrint && !std::exchange(gaveUp, true))
            sendMessage(socket, {{u"interrupt"_s, 0}});
    });
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &loop, [&](int number) {
        sendMessage(socket, {{u"interrupt"_s, number}});
        QTimer::singleShot(2s, &loop, &QEventLoop::quit);
    });
    QTimer::singleShot(turnPatience, &loop, [&] {
        hung = !accepted;
        if (hung)
            loop.quit();
    });
    sendMessage(socket, message);
    if (socket.state() == QLocalSocket::ConnectedState)
        loop.exec();
    if (code || (!accepted && !hung))
        return code;
    if (gaveUp) // The holder had just finished, and our write has closed the socket.
        return 0;
    return printError(Error::unreachable(
        Text::tr(
            "The program that holds %1 ended or hung before it had answered: check the outputs.")
            .arg(port)));
}

QJsonObject messageFor(Station &station, const Device *board, const Request &request,
                       Assumption assumption)
{
    const bool releases = request.words.first() == u"all-off";
    return withoutEmpty(
        {{u"version"_s, controlVersion},
         {u"workspace"_s, station.workspace().path()},
         {u"board"_s, board ? toJson(board->config()) : QJsonObject()},
         {u"guarded"_s, board && !releases && station.executor().guard().guards(*board)},
         {u"words"_s, QJsonArray::fromStringList(request.words)},
         {u"script"_s, request.script},
         {u"json"_s, request.json},
         {u"assume"_s, assumption == Assumption::Nothing  ? QString()
                       : assumption == Assumption::AllOff ? u"off"_s
                                                          : u"last"_s}});
}

Result<QList<Device *>> boardsNeeded(Station &station, Device *board, const Job &job)
{
    const Origin origin{Cause::CommandLine, board};
    if (const auto *command = std::get_if<Command>(&job))
        return station.executor().check(*command, origin);
    if (const auto *run = std::get_if<job::RunScript>(&job)) {
        ScriptRunner runner(station.executor(), run->script, origin);
        const Outcome checked = runner.check();
        return checked ? Result(runner.boards().values()) : checked.error().at(run->fileName);
    }
    return board ? QList{board} : station.boardSet().devices();
}

bool isLong(const Job &job)
{
    const auto *command = std::get_if<Command>(&job);
    const auto *delayed = command ? std::get_if<command::Switch>(command) : nullptr;
    return !command || std::holds_alternative<command::Pulse>(*command)
           || std::holds_alternative<command::Hold>(*command) || (delayed && delayed->after);
}

/// Each board may have another holder, and none may stand in the way of the rest.
Result<int> switchEverythingOff(Station &station, const Request &request, const Job &job)
{
    const QList<Device *> boards = station.boardSet().devices();
    int worst = 0;
    for (Device *board : boards) {
        if (board->simulator())
            continue;
        const std::optional<int> code =
            forward(board->link().port(), job,
                    messageFor(station, board, {request.words}, Assumption::Nothing));
        if (!code)
            continue;
        worst = std::max(worst, *code);
        station.executor().leaveAlone(board);
    }
    return std::max(worst, runLocally(station, nullptr, job, request.json));
}

} // namespace

Result<int> dispatch(Station &station, Device *board, const Request &request, const Job &job,
                     Assumption assumption)
{
    Result<QList<Device *>> boards = boardsNeeded(station, board, job);
    if (!boards)
        return boards.error();
    if (!board && station.boardSet().devices().size() == 1)
        board = station.boardSet().devices().constFirst();
    boards->removeIf([](const Device *device) { return device->simulator() != nullptr; });
    // Simulated boards have no port, and live in their workspace's window if that is open.
    if (boards->isEmpty() && !station.workspace().path().isEmpty()) {
        if (const std::optional<int> code =
                forward(u"window:"_s + station.workspace().path(), job,
                        messageFor(station, board, request, assumption)))
            return *code;
    }
    const bool everythingOff = !board && request.words.first() == u"all-off";

    for (const QDeadlineTimer deadline(turnPatience);; QThread::msleep(turnStepInMs)) {
        Outcome claimed = Done();
        for (const Device *device : std::as_const(*boards)) {
            const Outcome mine = station.ownership().claim(device->link().port());
            if (mine
                || (everythingOff && QFile::exists(Ownership::socketFor(device->link().port()))))
                continue;
            claimed = mine;
            if (everythingOff)
                continue;
            station.ownership().releaseAll();
            if (const std::optional<int> code = forward(
                    device->link().port(), job, messageFor(station, board, request, assumption)))
                return *code;
            break;
        }
        if (claimed || (everythingOff && deadline.remainingTime() < (turnPatience - 1s).count()))
            break;
        if (deadline.hasExpired())
            return claimed.error();
    }
    station.share(isLong(job));
    return everythingOff ? switchEverythingOff(station, request, job)
                         : runLocally(station, board, job, request.json);
}

} // namespace relaydeck
