// The verbs that find out what is connected, and switch nothing.

#include "app/boards/registry.h"
#include "app/cli/boardverbs.h"
#include "app/core/jsonnode.h"
#include "app/record/capture.h"
#include "app/record/hex.h"
#include "app/report/diagnosis.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"

#include <QFileInfo>
#include <QJsonArray>

namespace relaydeck {
namespace {

/// The `--option` flags for what a scan has found besides the address, speed and role.
QString flagsFor(const QMap<QString, QString> &options)
{
    QString flags;
    for (const auto &[key, value] : options.asKeyValueRange()) {
        if (key != addressKey && key != baudKey && key != roleKey)
            flags += u"  --option %1=%2"_s.arg(key, value);
    }
    return flags;
}

Task<Outcome> scanPort(CommandRun *run)
{
    const request::ScanPort scan{*run->invocation().config, run->backend().workingFolder()};
    run->remark(Scan::warningFor(scan.config));
    QJsonArray found;
    const QObject listener;
    QObject::connect(&run->backend(), &Backend::progressed, &listener,
                     [&found, run](RequestId, const Progress &progress) {
                         const auto *finding = std::get_if<ScanFinding>(&progress);
                         if (!finding)
                             return;
                         const QString address = finding->options.value(addressKey);
                         found.append(QJsonObject{{addressKey, address},
                                                  {u"detail"_s, finding->detail},
                                                  {u"options"_s, toJsonObject(finding->options)}});
                         run->print(u"%1  %2"_s.arg(address, finding->detail)
                                    + flagsFor(finding->options));
                     });
    const Reply scanning = run->perform(scan);
    Outcome outcome = co_await scanning;
    if (run->interruption().isFinished())
        outcome = Done{Text::tr("The scan was interrupted.")};
    if (outcome && found.isEmpty())
        co_return Error::unreachable(
            Text::tr("No board answered: check the wiring, the speed and the type. %1")
                .arg(outcome->note)
                .trimmed());
    if (outcome)
        run->report({{u"found"_s, found}, {u"note"_s, outcome->note}});
    co_return outcome;
}

Task<Outcome> printPorts(CommandRun *run)
{
    const Future<Result<QList<PortInfo>>> listing =
        run->invocation().computer ? run->backend().ask(request::ListPorts())
                                   : Future<Result<QList<PortInfo>>>::ready(listPorts());
    const Result<QList<PortInfo>> ports = co_await listing;
    if (!ports)
        co_return ports.error();
    QJsonArray array;
    for (const PortInfo &port : *ports)
        array.append(toJson(port));
    run->report(u"ports"_s, array);
    run->print(portsText(*ports));
    co_return Done();
}

Task<Outcome> printDiagnosis(CommandRun *run)
{
    const request::Prepare everything;
    const Result<request::Prepare> prepared =
        co_await run->prepare(everything, CommandRun::IfHeld::GoThere);
    // A port that is in use is a finding too.
    if (!prepared && prepared.error().kind != Error::Kind::Unreachable)
        co_return prepared.error();
    auto *diagnosis = new Diagnosis(run->backend(), run->boards());
    diagnosis->setParent(&run->backend());
    const Future<QString> diagnosing = diagnosis->start();
    const QString report = co_await diagnosing;
    run->report(u"report"_s, report);
    run->print(report);
    co_return reportBoards(run, Done());
}

Result<Capture> trafficToDecode(const Invocation &invocation)
{
    const QStringList &words = invocation.arguments;
    if (words.size() == 1 && (invocation.type.isEmpty() || QFileInfo(words.first()).isFile()))
        return readCapture(words.first());
    if (invocation.type.isEmpty())
        return Error::badInput(Text::tr("Say whose bytes these are, with --type."));
    const Result<const BoardType *> type = findWiredType(invocation.type);
    const Result<QList<Traffic>> frames =
        type ? explainText(words.join(u' '), **type) : type.error();
    return frames ? Result(Capture{*frames}) : frames.error();
}

Task<Outcome> printDecoded(CommandRun *run)
{
    const Result<Capture> capture = trafficToDecode(run->invocation());
    if (!capture)
        co_return capture.error();
    QJsonArray array;
    for (const Traffic &frame : capture->frames) {
        if (run->invocation().json)
            array.append(toJson(frame));
        else if (!run->stream(trafficText(frame)))
            break;
    }
    run->report({{u"frames"_s, array}, {u"skippedLines"_s, capture->skippedLines}});
    co_return Done{capture->warning};
}

} // namespace

Verbs toolVerbs()
{
    return {{u"scan --type TYPE --port PORT [--yes]"_s,
             Text::tr("list the addresses that answer on the port"), scanPort, Needs::Station},
            {u"ports"_s, Text::tr("list ports and what was recognised; switches nothing"),
             printPorts, Needs::StationOverSsh},
            {u"diagnose"_s,
             Text::tr("versions, ports and a read-only exchange with each board, for a bug report"),
             printDiagnosis},
            {u"decode [--type TYPE] HEX...|FILE"_s,
             Text::tr("explain frames of that type, or a capture; needs no board"), printDecoded,
             Needs::Nothing}};
}

} // namespace relaydeck
