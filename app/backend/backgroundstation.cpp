#include "app/backend/backgroundstation.h"

#include "app/backend/stationhost.h"
#include "app/platform/quitsignals.h"

#include <QDir>

namespace relaydeck {
namespace {

/// A killed host's socket may close before its lock does, and clients try the lock for a moment.
constexpr Millis takeOverPatience = 1s;
constexpr Millis takeOverStep = 10ms;

} // namespace

Result<Child> startStationProcess(QLatin1StringView flag, const QString &workspacePath)
{
    return startInBackground(
        QDir(QCoreApplication::applicationDirPath()).filePath(u"relaydeck-cli"_s),
        {flag, workspacePath});
}

Task<Outcome> runStationProcess(Clock *clock, QString flag, QString workspacePath,
                                Reply interruption, BridgeFactory makeBridge)
{
    std::unique_ptr<QLocalSocket> starter = socketOnStandardInput();
    const bool standsBy = flag == standbyFlag;
    Standby::Ending ending = Standby::Ending::HostEnded;
    if (standsBy) {
        quitLateAs(Helper::Standby);
        // A signal waits too. systemd sends it to the host as well, or when the host is gone.
        ending = Standby::standBy(*starter);
    }
    if (ending == Standby::Ending::Dismissed)
        co_return Done();
    quitLateAs(Helper::Station);

    const Instant latest = clock->now() + takeOverPatience;
    while (!standsBy || hasOffsLeft(workspacePath)) {
        const Result<std::unique_ptr<StationHost>> opened =
            StationHost::open(*clock, workspacePath, StationHost::Kind::Background, makeBridge);
        if (!opened)
            co_return opened.error();
        if (StationHost *host = opened->get()) {
            if (!standsBy)
                host->serve(starter.release());
            if (ending == Standby::Ending::HostHung)
                emit host->station().alarm({Text::tr("Relaydeck hung while a relay was held, and "
                                                     "was ended so that the relay could go off.")});
            interruption.then(host, [host](const Outcome &) { host->close(); });
            const Reply closing = host->closed();
            const Outcome outcome = co_await closing;
            co_return outcome;
        }
        // Whatever holds the lock and does not answer, such as a backup, will send no off.
        const bool isLate = clock->now() >= latest;
        if (!standsBy
            || (isLate
                && (interruption.isFinished() || StationLock(workspacePath).connectToHolder())))
            break;
        co_await Sleep(*clock, isLate ? takeOverPatience : takeOverStep);
    }
    co_return Done();
}

} // namespace relaydeck
