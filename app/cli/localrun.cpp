#include "app/cli/localrun.h"

#include "app/backend/jobs/jobrunner.h"
#include "app/device/assumptions.h"
#include "app/device/relaycontrol.h"
#include "app/platform/console.h"
#include "app/platform/quitsignals.h"
#include "app/station/station.h"

namespace relaydeck {
namespace {

/// How long to wait for a board that went away while it was owed the end of a pulse.
constexpr Millis patience = 10s;
constexpr Millis patienceStep = 50ms;

bool owesAnOff(const BoardSet &boardSet)
{
    const QList<Device *> devices = boardSet.devices();
    return std::any_of(devices.begin(), devices.end(),
                       [](Device *device) { return device->relays().overdue().any(); });
}

Task<int> seeThrough(Station *station, JobRunner *session, Job job, const int *signalNumber)
{
    const Reply work = session->start(job);
    Outcome outcome = co_await work;
    if (!outcome)
        printRemark(outcome.error().message);
    co_await Sleep(station->clock(),
                   0ms); // Leaves the depths of whichever board has just answered.

    // Others may count on us, and a relay's longest time on is ours to keep.
    for (bool told = false; *signalNumber == 0
                            && (station->hasBusyCallers()
                                || (station->isTiming() && !owesAnOff(station->boardSet())));) {
        if (!station->hasBusyCallers() && outcome && !std::exchange(told, true))
            printRemark(Text::tr("Staying until the computer's timers have run out."));
        station->share(true);
        co_await Sleep(station->clock(), patienceStep);
    }
    for (Millis waited = 0ms;
         waited < patience && *signalNumber == 0 && owesAnOff(station->boardSet());
         waited += patienceStep)
        co_await Sleep(station->clock(), patienceStep);
    const Reply wound = station->shutDown();
    const Outcome last = co_await wound;
    if (!last || !last->note.isEmpty())
        printRemark(last ? last->note : last.error().message);
    if (!last)
        outcome = last;
    for (const Device *device : station->boardSet().devices()) {
        const Reply saving = device->assumptions().latestSave();
        const Outcome saved = co_await saving;
        if (!saved)
            printRemark(saved.error().message);
    }
    if (station->history()) {
        const Reply recorded = station->history()->flush();
        co_await recorded;
    }
    const int code = exitCodeOf(outcome, *signalNumber);
    session->printResult(outcome, code);
    co_return code;
}

} // namespace

bool printForJob(const Job &job, const QString &line)
{
    return printLine(line) || std::holds_alternative<job::Serve>(job)
           || !(readerHasLeft() || std::holds_alternative<job::Watch>(job));
}

int runLocally(Station &station, Device *board, const Job &job, bool json)
{
    JobRunner session(station, board, json);
    int signalNumber = 0;
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &session, [&](int number) {
        signalNumber = number;
        session.interrupt();
    });
    QObject::connect(&session, &JobRunner::remarked, &session, printRemark);
    QObject::connect(&station, &Station::alarm, &session, printRemark);
    QObject::connect(&session, &JobRunner::printed, &session, [&](const QString &line) {
        if (!printForJob(job, line))
            QMetaObject::invokeMethod(&session, &JobRunner::interrupt, Qt::QueuedConnection);
    });
    QObject::connect(&station, &Station::historyChanged, &session,
                     [&station, told = false]() mutable {
                         if (!station.history()->trouble().isEmpty() && !std::exchange(told, true))
                             printRemark(station.history()->trouble());
                     });
    QObject::connect(&station, &Station::noticed, &session, printRemark);
    Task<int> task = seeThrough(&station, &session, job, &signalNumber);
    task.then(&QCoreApplication::exit);
    return QCoreApplication::exec();
}

} // namespace relaydeck
