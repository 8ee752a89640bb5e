// relaydeck-cli

#include "app/backend/jobs/json.h"
#include "app/cli/dispatch.h"
#include "app/cli/editing.h"
#include "app/cli/historyverb.h"
#include "app/cli/tools.h"
#include "app/core/textfile.h"
#include "app/platform/arguments.h"
#include "app/platform/console.h"
#include "app/platform/process.h"
#include "app/station/station.h"

#include <QFileInfo>

using namespace relaydeck;

namespace {

/// A board named by its port is the workspace's board, if that has one there.
Result<Device *> chooseBoard(std::optional<Station> &station, Clock &clock,
                             const Invocation &invocation)
{
    const bool adding = invocation.verb == u"add";
    if (invocation.namesWorkspace && !adding && !invocation.config
        && !QFileInfo::exists(invocation.workspacePath))
        return Error::badInput(Text::tr("There is no workspace %1: \"add\" a board to make it.")
                                   .arg(invocation.workspacePath));
    const Outcome opened = station.emplace(clock).workspace().open(invocation.workspacePath);
    // Nothing may stand in the way of all-off on a board that is named in full.
    if (!opened && !(invocation.config && invocation.verb == u"all-off"))
        return opened.error();
    for (const QString &warning : station->workspace().warnings())
        printRemark(warning);
    if (!invocation.boardName.isEmpty())
        return station->boardSet().named(invocation.boardName);
    if (!invocation.config || adding)
        return nullptr;
    if (const Result<Device *> known =
            opened ? station->boardSet().match(*invocation.config) : nullptr;
        !known || *known)
        return known;
    return station.emplace(clock).boardSet().add(*invocation.config);
}

Result<Request> requestFor(const Invocation &invocation)
{
    Request request{.words = invocation.words(), .json = invocation.json};
    if (invocation.verb == u"all-off")
        request.words.removeAll(u"--pause-rules"_s);
    if (invocation.verb == u"run" && invocation.arguments.size() == 1) {
        const Result<DecodedText> file =
            readTextFile(invocation.arguments.first(), Script::sizeLimit);
        if (!file)
            return file.error();
        if (!file->warning.isEmpty())
            printRemark(file->warning);
        request.script = file->text;
    }
    return request;
}

Result<int> conclude(const Outcome &outcome)
{
    if (!outcome)
        return outcome.error();
    if (!outcome->note.isEmpty())
        printRemark(outcome->note);
    return 0;
}

Result<int> run(const Invocation &invocation)
{
    static const QMap<QString, Outcome (*)(const Invocation &)> tools{
        {u"ports"_s, printPorts},
        {u"decode"_s, printDecoded},
        {u"history"_s, runHistoryVerb},
        {u"scan"_s, printScan}};
    if (const auto tool = tools.value(invocation.verb))
        return conclude(tool(invocation));

    SystemClock clock;
    std::optional<Station> station;
    const Result<Device *> board = chooseBoard(station, clock, invocation);
    if (!board)
        return board.error();
    if (const std::optional<Outcome> edited = editWorkspace(*station, *board, invocation)) {
        if (*edited && invocation.json)
            printLine(toLine(station->workspace().setup().toJson()));
        return conclude(*edited);
    }

    const Result<Request> request = requestFor(invocation);
    const Result<Job> job =
        request ? parseJob(*request, station->executor(), *board) : request.error();
    if (!job)
        return job.error();
    if (station->boardSet().devices().isEmpty() && !std::holds_alternative<job::Serve>(*job)
        && !std::holds_alternative<job::Diagnose>(*job))
        return defaultBoard(station->boardSet(), nullptr).error();
    for (Device *device : *board ? QList{*board} : station->boardSet().devices())
        device->assumeForNow(invocation.assumption);
    if (!station->workspace().path().isEmpty())
        station->record();
    std::optional<Error> notPaused;
    if (invocation.flags.contains(u"pause-rules"_s)) {
        station->pauseRules(true);
        station->workspace().synchronise();
        notPaused = station->workspace().trouble();
    }
    const Result<int> exitCode = dispatch(*station, *board, *request, *job, invocation.assumption);
    if (!exitCode || !notPaused)
        return exitCode;
    return std::max(*exitCode, printError(notPaused->at(Text::tr("The rules were not paused"))));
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
    const QCoreApplication application(argc, argv);
    nameApplication();
    return checkOutput(runAndReport());
}
