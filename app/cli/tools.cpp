#include "app/cli/tools.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/boards/registry.h"
#include "app/platform/console.h"
#include "app/record/capture.h"
#include "app/record/hex.h"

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

QString portsOutput(const QList<PortInfo> &ports, bool json)
{
    QJsonArray array;
    for (const PortInfo &port : ports)
        array.append(toJson(port));
    return json ? toLine({{u"ports"_s, array}}) : portsText(ports);
}

Outcome printPorts(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(0, 0, {}, u"ports"_s); !usage)
        return usage;
    printLine(portsOutput(listPorts(), invocation.json));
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

} // namespace relaydeck
