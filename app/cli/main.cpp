// relaydeck-cli

#include "app/backend/backgroundstation.h"
#include "app/cli/commandrun.h"
#include "app/mqtt/bridge.h"
#include "app/platform/arguments.h"
#include "app/platform/console.h"
#include "app/platform/quitsignals.h"
#include "app/platform/systemclock.h"
#include "app/report/json.h"

using namespace relaydeck;

namespace {

/// Runs the event loop until the task has ended.
template <typename T>
T waitFor(Task<T> task)
{
    std::optional<T> result;
    task.then([&result](T value) {
        result.emplace(std::move(value));
        QCoreApplication::exit();
    });
    if (!result)
        QCoreApplication::exec();
    return *result;
}

int runAsStation(const QString &flag, const QString &workspacePath)
{
    SystemClock clock;
    const Promise<Outcome> interruption;
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &quitSignals,
                     [&interruption] { interruption.finish(Done()); });
    const Outcome outcome = waitFor(
        runStationProcess(&clock, flag, workspacePath, interruption.future(), mqtt::makeBridge));
    return exitCodeOf(outcome, 0);
}

Result<int> runCommand()
{
    Result<std::optional<Invocation>> parsed = Invocation::parse();
    if (!parsed)
        return parsed.error();
    if (!*parsed)
        return 0;
    Invocation &invocation = **parsed;
    const Result<Verb> verb = findVerb(invocation);
    if (!verb)
        return verb.error();
    if (verb->refusesSsh && invocation.computer)
        return Error::badInput(Text::tr("\"%1\" is for this computer: run it there, without --ssh.")
                                   .arg(invocation.verb));
    if (const Outcome read = verb->readsScript ? invocation.readScript() : Done(); !read)
        return read.error();

    SystemClock clock;
    CommandRun command(clock, invocation, *verb);
    // A verb with no station has nothing to clean up, so a signal simply ends it.
    std::optional<QuitSignals> quitSignals;
    if (verb->needs != Needs::Nothing)
        QObject::connect(&quitSignals.emplace(), &QuitSignals::received, &command,
                         &CommandRun::interrupt);
    return waitFor(command.run());
}

} // namespace

int main(int argc, char *argv[])
{
    prepareProcess();
    qputenv("QT_NO_GLIB", "1"); // Qt's own event loop costs less for each wake-up.
    const QCoreApplication application(argc, argv);
    nameApplication();
    const QStringList arguments = QCoreApplication::arguments();
    if (arguments.value(1) == backgroundFlag || arguments.value(1) == standbyFlag)
        return runAsStation(arguments.at(1), arguments.value(2));

    const Result<int> exitCode = runCommand();
    if (!exitCode && arguments.contains(u"--json"))
        printLine(toLine({{u"error"_s, toJson(exitCode.error(), exitCodeOf(exitCode.error()))}}));
    return checkOutput(exitCode ? *exitCode : printError(exitCode.error()));
}
