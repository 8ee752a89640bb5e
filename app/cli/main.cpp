// relaydeck-cli

#include "app/backend/jobs/json.h"
#include "app/cli/commandrun.h"
#include "app/cli/tools.h"
#include "app/mqtt/bridge.h"
#include "app/platform/arguments.h"
#include "app/platform/console.h"
#include "app/platform/process.h"
#include "app/platform/quitsignals.h"
#include "app/platform/systemclock.h"

using namespace relaydeck;

namespace {

JobText jobTextOf(const Invocation &invocation)
{
    JobText text{invocation.words(), invocation.script, invocation.json};
    if (invocation.verb == u"all-off")
        text.words.removeAll(u"--pause-rules"_s);
    return text;
}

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

Task<Outcome> startStation(WorkspaceBackend *backend, QString path)
{
    const Reply opening = backend->open(path);
    co_return co_await opening;
}

Outcome attach(const Invocation &invocation)
{
    Outcome outcome = invocation.expect(0, 0, {u"start"_s}, u"attach [--start]"_s);
    SystemClock clock;
    WorkspaceBackend starter(clock, WorkspaceBackend::Use::Waits);
    if (outcome && invocation.flags.contains(u"start"_s))
        outcome = waitFor(startStation(&starter, invocation.workspacePath));
    return outcome ? attachStandardStreams(invocation.workspacePath) : outcome;
}

Outcome runInBackground(const Invocation &invocation)
{
    SystemClock clock;
    const Promise<Outcome> interruption;
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &quitSignals,
                     [&interruption] { interruption.finish(Done()); });
    return waitFor(runBackgroundStation(&clock, invocation.workspacePath, interruption.future(),
                                        mqtt::makeBridge));
}

Result<int> run(Invocation invocation)
{
    static const QMap<QString, Outcome (*)(const Invocation &)> tools{
        {u"ports"_s, printPorts}, {u"decode"_s, printDecoded}, {u"attach"_s, attach}};
    if (const auto tool = invocation.isBackgroundStation ? runInBackground
                          : invocation.computer && invocation.verb == u"ports"
                              ? nullptr
                              : tools.value(invocation.verb)) {
        const Outcome outcome = tool(invocation);
        if (outcome && !outcome->note.isEmpty())
            printRemark(outcome->note);
        return outcome ? Result(0) : outcome.error();
    }
    const Outcome read = invocation.readScript();
    if (!read)
        return read.error();
    SystemClock clock;
    CommandRun command(clock, invocation, jobTextOf(invocation));
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &command, &CommandRun::interrupt);
    return waitFor(command.run());
}

int runAndReport()
{
    const Result<std::optional<Invocation>> invocation = Invocation::parse();
    if (invocation && !*invocation)
        return 0;
    const Result<int> exitCode = invocation ? run(**invocation) : invocation.error();
    if (exitCode)
        return *exitCode;
    if (QCoreApplication::arguments().contains(u"--json"))
        printLine(toLine({{u"error"_s, toJson(exitCode.error(), exitCodeOf(exitCode.error()))}}));
    return printError(exitCode.error());
}

} // namespace

int main(int argc, char *argv[])
{
    prepareProcess();
    qputenv("QT_NO_GLIB", "1"); // Qt's own event loop costs less for each wake-up.
    const QCoreApplication application(argc, argv);
    nameApplication();
    return checkOutput(runAndReport());
}
