#include "app/cli/tools.h"

#include "app/boards/registry.h"
#include "app/boards/scan.h"
#include "app/capture/capture.h"
#include "app/core/console.h"
#include "app/core/duration.h"
#include "app/core/quitsignals.h"
#include "app/history/eventtables.h"
#include "app/job/json.h"
#include "app/job/plaintext.h"
#include "app/station/station.h"

#include <QEventLoop>
#include <QFileInfo>
#include <QJsonArray>

namespace relaydeck {
namespace {

Result<QList<Traffic>> trafficToDecode(const Invocation &invocation)
{
    if (invocation.type.isEmpty()
        || (invocation.arguments.size() == 1 && QFileInfo(invocation.arguments.first()).isFile())) {
        if (invocation.arguments.size() != 1)
            return Error::badInput(Text::tr("Say whose bytes these are, with --type."));
        return readCapture(invocation.arguments.first());
    }
    const Result<const BoardType *> type = findBoardType(invocation.type);
    if (!type)
        return type.error();
    const QString all = invocation.arguments.join(u' ');
    QList<Traffic> frames;
    for (const QString &text :
         all.count(u'#') > 1 ? all.split(u' ', Qt::SkipEmptyParts) : QStringList{all}) {
        const Result<QByteArray> bytes = parseHex(text, **type);
        if (!bytes)
            return bytes.error();
        frames += explain(*bytes, **type);
    }
    return frames;
}

Outcome printRelayUse(HistoryStore &store, const QString &board, bool json)
{
    Result<QList<RelayUse>> use = store.relayUse();
    if (!use)
        return use.error();
    use->removeIf(
        [&board](const RelayUse &relay) { return !board.isEmpty() && relay.board != board; });
    QJsonArray array;
    for (const RelayUse &relay : std::as_const(*use))
        array.append(QJsonObject{{u"board"_s, relay.board},
                                 {u"number"_s, relay.number},
                                 {u"name"_s, relay.name},
                                 {u"operations"_s, relay.operations},
                                 {u"onMs"_s, qint64(relay.timeOn.count())}});
    printLine(json ? toLine({{u"use"_s, array}}) : tableText(relayUseTable(*use)));
    return Done();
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
    const Result<QList<Traffic>> frames = trafficToDecode(invocation);
    if (!frames)
        return frames.error();
    QJsonArray array;
    for (const Traffic &frame : *frames) {
        if (invocation.json)
            array.append(toJson(frame));
        else if (!printLine(trafficText(frame)))
            break;
    }
    if (invocation.json)
        printLine(toLine({{u"frames"_s, array}}));
    return Done();
}

Outcome printHistory(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(0, 0, {u"since"_s, u"csv"_s, u"use"_s},
                                          u"history [--since DURATION] [--csv] [--use]"_s);
        !usage)
        return usage;
    const Result<Millis> since = parseDuration(invocation.flags.value(u"since"_s, u"0"_s));
    if (!since)
        return since.error();
    SystemClock clock;
    Station station(clock);
    if (Outcome opened = station.workspace().open(invocation.workspacePath); !opened)
        return opened;
    const Device *known = station.deck().find(invocation.boardName);
    const QString board = known ? known->name() : invocation.boardName;
    const QString path = historyPathFor(station.workspace().path());
    HistoryStore store(QFileInfo::exists(path) ? path : u":memory:"_s);
    if (invocation.flags.contains(u"use"_s))
        return printRelayUse(store, board, invocation.json);

    const bool csv = invocation.flags.contains(u"csv"_s) && !invocation.json;
    if (csv)
        printLine(csvHeader());
    // Line by line, so that years of events need no memory.
    QString before = uR"({"events":[)"_s;
    const QDateTime start = invocation.flags.contains(u"since"_s)
                                ? clock.wallTime().addMSecs(-since->count())
                                : QDateTime::fromMSecsSinceEpoch(0);
    QHash<QString, QString> lastValues;
    const Outcome read = store.visitSince(start, board, [&](const Event &event) {
        // Every connection finds every value again. People need to see only those that differ.
        const QString channel = event.board + keyOf(event.kind) + QString::number(event.number);
        if (std::exchange(lastValues[channel], event.value) == event.value
            && event.cause == Cause::Connect && !invocation.json && !csv)
            return true;
        return printLine(invocation.json ? std::exchange(before, u","_s) + toLine(toJson(event))
                         : csv           ? csvLine(event)
                                         : eventText(event));
    });
    if (read && invocation.json)
        printLine(before.remove(u',') + u"]}"_s);
    return read;
}

Outcome printScan(const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(invocation.config ? 0 : 1, 0, {u"yes"_s},
                                          u"scan --type TYPE --port PORT"_s);
        !usage)
        return usage;
    SystemClock clock;
    Station station(clock);
    const Result<std::unique_ptr<Scan>> created = Scan::create(station.deck(), *invocation.config);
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
