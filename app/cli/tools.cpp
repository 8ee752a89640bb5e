#include "app/cli/tools.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/boards/registry.h"
#include "app/boards/scan.h"
#include "app/platform/console.h"
#include "app/platform/quitsignals.h"
#include "app/record/capture.h"
#include "app/record/hex.h"
#include "app/station/station.h"

#include <QEventLoop>
#include <QFileInfo>
#include <QJsonArray>

namespace relaydeck {
namespace {

Result<Capture> trafficToDecode(const Invocation &invocation)
{
    if (invocation.type.isEmpty()
        || (invocation.arguments.size() == 1 && QFileInfo(invocation.arguments.first()).isFile())) {
        if (invocation.arguments.size() != 1)
            return Error::badInput(Text::tr("Say whose bytes these are, with --type."));
        return readCapture(invocation.arguments.first());
    }
    const Result<const BoardType *> type = findBoardType(invocation.type);
    const Result<QList<Traffic>> frames =
        type ? explainText(invocation.arguments.join(u' '), **type) : type.error();
    return frames ? Result(Capture{*frames}) : frames.error();
}

} // namespace

Outcome printPorts(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(0, 0, {}, u"ports"_s); !usage)
        return usage;
    const QList<PortInfo> ports = listPorts();
    QJsonArray array;
    for (const PortInfo &port : ports)
        array.append(toJson(port));
    printLine(invocation.json ? toLine({{u"ports"_s, array}}) : portsText(ports));
    return Done();
}

Outcome printDecoded(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(1, invocation.arguments.size(), {},
                                          Text::tr("decode --type TYPE HEX..., or decode FILE"));
        !usage)
        return usage;
    const Result<Capture> capture = trafficToDecode(invocation);
    if (!capture)
        return capture.error();
    QJsonArray array;
    for (const Traffic &frame : capture->frames) {
        if (invocation.json)
            array.append(toJson(frame));
        else if (!printLine(trafficText(frame)))
            break;
    }
    if (invocation.json)
        printLine(toLine({{u"frames"_s, array}, {u"skippedLines"_s, capture->skippedLines}}));
    return Done{capture->warning};
}

Outcome printScan(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(invocation.config ? 0 : 1, 0, {u"yes"_s},
                                          u"scan --type TYPE --port PORT"_s);
        !usage)
        return usage;
    SystemClock clock;
    Station station(clock);
    const Result<std::unique_ptr<Scan>> created =
        Scan::create(station.boardSet(), *invocation.config);
    if (!created)
        return created.error();
    Scan &scan = **created;
    if (!scan.warning().isEmpty())
        printRemark(scan.warning());

    QEventLoop loop;
    QJsonArray found;
    QObject::connect(&scan, &Scan::found, &loop, [&](const Scan::Finding &finding) {
        found.append(QJsonObject{{addressKey, finding.options.value(addressKey)},
                                 {u"detail"_s, finding.detail}});
        if (!invocation.json)
            printLine(u"%1  %2"_s.arg(finding.options.value(addressKey), finding.detail));
    });
    const QuitSignals quitSignals;
    QObject::connect(&quitSignals, &QuitSignals::received, &loop, &QEventLoop::quit);
    const Reply reply = scan.start();
    reply.then(&loop, [&loop](const Outcome &) { loop.quit(); });
    loop.exec();

    const Outcome outcome =
        reply.isFinished() ? reply.result() : Done{Text::tr("The scan was interrupted.")};
    if (!outcome)
        return outcome;
    if (found.isEmpty())
        return Error::unreachable(
            Text::tr("No board answered: check the wiring, the speed and the type. %1")
                .arg(outcome->note)
                .trimmed());
    if (invocation.json)
        printLine(toLine({{u"found"_s, found}, {u"note"_s, outcome->note}}));
    return outcome;
}

} // namespace relaydeck
