#include "app/station/journal.h"

#include "app/core/duration.h"
#include "app/core/jsontext.h"
#include "app/core/textfile.h"
#include "app/platform/replacefile.h"
#include "app/workspace/workspaceconfig.h"
#include "app/workspace/workspacefile.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr Millis retryDelay = 2s;
constexpr int journalNestingLimit = 8;

const QStringList &reasonKeys()
{
    static const QStringList keys{u"pulse"_s, u"hold"_s, u"script"_s, u"limit"_s};
    return keys;
}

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
    return pathBeside(workspacePath, u"journal.json"_s);
}

QByteArray Journal::format(const QList<DueOff> &offs, const Clock &clock)
{
    QJsonArray list;
    for (const DueOff &off : offs) {
        QJsonArray relays;
        for (const int index : off.relays.indices())
            relays.append(numberOf(index));
        list.append(withoutEmpty(
            {{u"board"_s, off.board},
             {u"relays"_s, relays},
             {u"reason"_s, reasonKeys().at(static_cast<int>(off.reason))},
             {u"deadlineMs"_s,
              off.deadline ? qint64(off.deadline->time_since_epoch().count()) : QJsonValue()},
             {u"onSinceMs"_s, qint64(off.onSince.time_since_epoch().count())},
             {u"author"_s, off.author},
             {u"guest"_s, off.guest ? toJson(*off.guest) : QJsonObject()}}));
    }
    return QJsonDocument({{u"version"_s, version}, {u"boot"_s, clock.bootId()}, {u"offs"_s, list}})
        .toJson(QJsonDocument::Compact);
}

Result<QList<DueOff>> Journal::parse(const QByteArray &bytes, const Clock &clock)
{
    const Result<DecodedText> text = decodeText(bytes);
    const Result<ParsedJson> json =
        text ? parseJsonText(text->text, journalNestingLimit) : text.error();
    if (!json)
        return json.error();
    const JsonNode root(json->document.object());
    if (root[u"version"_s].number(0) != version)
        return Error::badInput(tr("It is no journal of version %1.").arg(version));
    const bool isSameBoot = root[u"boot"_s].text() == clock.bootId();
    const Instant now = clock.now();
    const Instant longAgo = now - longestDuration - 1ms;
    const auto instantOf = [&](const JsonNode &node, Instant fallback) {
        const auto millis = [](Instant time) {
            return static_cast<double>(time.time_since_epoch().count());
        };
        const double given = std::clamp(node.number(millis(fallback)), millis(longAgo),
                                        millis(now + longestDuration));
        return isSameBoot ? Instant(Millis(std::llround(given))) : fallback;
    };
    QList<DueOff> offs;
    for (const JsonNode &node : root[u"offs"_s].items()) {
        DueOff &off =
            offs.emplace_back(DueOff{.board = node[u"board"_s].text(),
                                     .reason = static_cast<DueOff::Reason>(std::max<qsizetype>(
                                         0, reasonKeys().indexOf(node[u"reason"_s].text()))),
                                     .deadline = instantOf(node[u"deadlineMs"_s], now),
                                     .onSince = instantOf(node[u"onSinceMs"_s], longAgo),
                                     .author = node[u"author"_s].text()});
        for (const JsonNode &relay : node[u"relays"_s].items()) {
            if (const double number = relay.number(0); number >= 1 && number <= RelayMask::capacity)
                off.relays.set(indexOf(static_cast<int>(number)));
        }
        if (off.relays.none())
            node.addError(tr("It names no relay."));
        if (node[u"guest"_s].exists())
            off.guest = boardConfigFrom(node[u"guest"_s]);
    }
    const Outcome verdict = root.verdict();
    return verdict ? Result(offs) : verdict.error();
}

Result<QList<DueOff>> Journal::read(const QString &path, const Clock &clock)
{
    if (!QFile::exists(path))
        return QList<DueOff>();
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
