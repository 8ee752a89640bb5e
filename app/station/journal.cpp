#include "app/station/journal.h"

#include "app/core/duration.h"
#include "app/core/statefile.h"
#include "app/core/textfile.h"
#include "app/platform/durablefile.h"
#include "app/workspace/workspaceconfig.h"
#include "app/workspace/workspacefile.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr Millis retryDelay = 2s;
constexpr double highestId = 1e15;

constexpr auto journalEnding = "journal.json"_L1;

Outcome storeJournal(const QString &path, const QByteArray &contents)
{
    if (!contents.isEmpty())
        return replaceFile(path, contents, Backup::None);
    QFile file(path);
    if (!file.exists() || file.remove())
        return Done();
    return Error::badInput(Text::tr("Cannot remove %1: %2.").arg(path, file.errorString()));
}

} // namespace

Journal::Journal(Clock &clock, std::function<QList<DueOff>()> contents)
    : m_clock(clock), m_contents(std::move(contents))
{
}

QString Journal::pathFor(const QString &workspacePath)
{
    return pathBeside(workspacePath, journalEnding);
}

QStringList Journal::workspacesBeside(const QString &workspacePath)
{
    const QDir folder = QFileInfo(workspacePath).dir();
    QStringList workspaces;
    for (const QString &name : folder.entryList({u"*."_s + journalEnding}, QDir::Files)) {
        const QString stem = folder.filePath(name.chopped(journalEnding.size() + 1));
        const bool hasNoEnding = QFileInfo(stem).isFile() || QFile::exists(stem + u".station"_s);
        if (folder.filePath(name) != pathFor(workspacePath))
            workspaces.append(hasNoEnding ? stem : stem + u".json"_s);
    }
    return workspaces;
}

QByteArray Journal::format(const QList<DueOff> &offs, const Clock &clock)
{
    QJsonArray list;
    for (const DueOff &off : offs) {
        list.append(withoutEmpty({{u"id"_s, off.id},
                                  {u"board"_s, off.bank.board},
                                  {listKeyOf(off.bank.kind), numbersOf(off.outputs)},
                                  {u"reason"_s, keyOf(off.reason)},
                                  {u"deadlineMs"_s, toJson(off.deadline)},
                                  {u"onSinceMs"_s, toJson(off.onSince)},
                                  {u"author"_s, off.author},
                                  {u"passive"_s, off.isPassive},
                                  {u"connection"_s, toJson(off.connection)},
                                  {u"spared"_s, numbersOf(off.spared)},
                                  {u"inTouch"_s, off.isInTouch}}));
    }
    return QJsonDocument({{u"version"_s, version},
                          {u"boot"_s, clock.bootId()},
                          {u"writtenMs"_s, toJson(clock.now())},
                          {u"offs"_s, list}})
        .toJson(QJsonDocument::Compact);
}

Result<QList<DueOff>> Journal::parse(const QByteArray &bytes, const Clock &clock)
{
    const Result<JsonNode> read = parseStateFile(bytes, version);
    if (!read)
        return read.error();
    const JsonNode &root = *read;
    const bool isSameBoot = root[u"boot"_s].text() == clock.bootId();
    const Instant now = clock.now();
    const Instant longAgo = now - longestDuration - 1ms;
    const auto instantOf = [&](const JsonNode &node, Instant fallback) {
        return isSameBoot ? instantIn(node, now).value_or(fallback) : fallback;
    };
    const bool isPrompt = instantOf(root[u"writtenMs"_s], longAgo) + 2 * heartbeat >= now;

    QList<DueOff> offs;
    for (const JsonNode &node : root[u"offs"_s].items()) {
        const ChannelKind kind = node[listKeyOf(ChannelKind::AnalogOutput)].exists()
                                     ? ChannelKind::AnalogOutput
                                     : ChannelKind::Relay;
        DueOff off{
            .bank = {node[u"board"_s].text(), kind},
            .outputs = maskIn(node[listKeyOf(kind)]),
            .reason =
                fromKey<DueOff::Reason>(node[u"reason"_s].text()).value_or(DueOff::Reason::Pulse),
            .deadline = instantOf(node[u"deadlineMs"_s], now),
            .onSince = instantOf(node[u"onSinceMs"_s], longAgo),
            .author = node[u"author"_s].text(),
            .isPassive = node[u"passive"_s].flag(),
            .connection =
                boardConfigFrom(node[node[u"guest"_s].exists() ? u"guest"_s : u"connection"_s]),
            .spared = maskIn(node[u"spared"_s]),
            .isInTouch = node[u"inTouch"_s].flag() && isPrompt,
            .id = static_cast<qint64>(std::clamp(node[u"id"_s].number(0), 0.0, highestId))};
        if (off.outputs.none())
            node.addError(tr("It names no relay."));
        if (off.reason != DueOff::Reason::BoardTimer || off.deadline > now)
            offs.append(off);
    }
    const Outcome verdict = root.verdict();
    return verdict ? Result(offs) : verdict.error();
}

Result<QList<DueOff>> Journal::read(const QString &path, const Clock &clock)
{
    if (!QFile::exists(path))
        return QList<DueOff>();
    waitUntilReadable(path);
    const Result<QByteArray> bytes = readFile(path, sizeLimit);
    const Result<QList<DueOff>> offs = bytes ? parse(*bytes, clock) : bytes.error();
    return offs ? offs : offs.error().at(path);
}

void Journal::noteChange()
{
    if (m_path.isEmpty())
        return;
    if (!m_next)
        m_next.emplace();
    m_saveTimer.start(0ms);
}

Reply Journal::save()
{
    if (!m_next)
        return m_running;
    const Reply saved = m_next->future();
    if (m_running.isFinished())
        write();
    return saved;
}

void Journal::write()
{
    m_saveTimer.stop();
    const Promise<Outcome> promise = *std::exchange(m_next, std::nullopt);
    const QList<DueOff> offs = m_contents();
    if (std::ranges::any_of(offs, &DueOff::isInTouch))
        m_heartbeatTimer.start(heartbeat);
    m_running = inBackground<Outcome>(
        std::bind_front(storeJournal, m_path,
                        offs.isEmpty() ? QByteArray() : format(offs, m_clock)),
        m_worker);
    m_running.then(this, [this, promise](const Outcome &outcome) {
        if (m_next) {
            write();
        } else if (!outcome) {
            m_next.emplace();
            m_saveTimer.start(retryDelay);
        }
        promise.finish(outcome);
    });
}

} // namespace relaydeck
