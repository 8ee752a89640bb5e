#include "app/station/alarms/targets.h"

#include "app/core/duration.h"
#include "app/device/names.h"
#include "app/workspace/privatefile.h"

#include <QDir>
#include <QJsonArray>
#include <QUrl>

namespace relaydeck {
namespace {

constexpr int targetsVersion = 1;
constexpr qsizetype longestSetting = 2000;
constexpr Millis shortestBeat = 10s;

PrivateFile targetsFileOf(const QString &workspacePath)
{
    return {u"notify"_s, workspacePath};
}

Outcome checkUrl(const QString &text)
{
    const QUrl url(text, QUrl::StrictMode);
    if (!url.userInfo().isEmpty())
        return Error::badInput(
            Text::tr("Leave the user and the password out of the address, and give a token."));
    if (text.size() > longestSetting || !url.isValid() || url.host().isEmpty()
        || (url.scheme() != u"https" && url.scheme() != u"http"))
        return Error::badInput(Text::tr("Write the address like https://ntfy.sh/your-topic."));
    return Done();
}

} // namespace

Result<AlarmTarget> checked(AlarmTarget target)
{
    static const QRegularExpression tokenForm(uR"(\A[!-~]*\z)"_s);
    for (QString *text : {&target.url, &target.token})
        *text = text->trimmed();
    target.name = target.name.simplified();
    if (const Outcome name = checkNewName(target.name); !name)
        return name.error();
    if (target.program.isEmpty()) {
        if (const Outcome url = checkUrl(target.url); !url)
            return url.error();
    } else if (!target.url.isEmpty() || !target.token.isEmpty() || target.isJson) {
        return Error::badInput(Text::tr("A program takes no address, token or format."));
    } else if (QDir::isRelativePath(target.program) || target.program.size() > longestSetting) {
        return Error::badInput(Text::tr("Give the program's full path."));
    }
    if (target.token.size() > longestSetting || !target.token.contains(tokenForm))
        return Error::badInput(Text::tr("A token is one word of up to %1 plain letters, digits "
                                        "and signs.")
                                   .arg(longestSetting));
    return target;
}

Result<Heartbeat> checked(Heartbeat heartbeat)
{
    heartbeat.url = heartbeat.url.trimmed();
    if (const Outcome url = heartbeat.url.isEmpty() ? Done() : checkUrl(heartbeat.url); !url)
        return url.error();
    if (heartbeat.every < shortestBeat || heartbeat.every > longestDuration)
        return Error::badInput(
            Text::tr("A heartbeat comes every %1 at the most.").arg(formatDuration(shortestBeat)));
    return heartbeat;
}

Result<Targets> Targets::read(const QString &workspacePath)
{
    const PrivateFile file = targetsFileOf(workspacePath);
    // It may be another workspace, which must not use these targets, and is told only once.
    if (const QString former = file.formerWorkspace(); !former.isEmpty()) {
        std::ignore = Targets().write(workspacePath);
        return Error::badInput(Text::tr("They were set up for %1, which is gone. If this is that "
                                        "workspace, set them up again.")
                                   .arg(former));
    }
    if (!QFile::exists(file.path()))
        return Targets();
    const Result<std::optional<JsonNode>> json = file.read(targetsVersion);
    if (!json)
        return json.error();
    const Error damaged = Error::badInput(
        Text::tr("%1 is damaged, or of a newer Relaydeck: set them up again.").arg(file.path()));
    if (!*json)
        return damaged;

    const JsonNode &root = **json;
    const Result<Heartbeat> heartbeat = checked(Heartbeat{
        root[u"heartbeat"_s].text(), root[u"every"_s].duration().value_or(Heartbeat().every)});
    Targets targets;
    for (const JsonNode &node : root[u"targets"_s].items()) {
        const Result<AlarmTarget> target = checked(
            AlarmTarget{node[u"name"_s].text(), node[u"url"_s].text(), node[u"json"_s].flag(),
                        node[u"token"_s].text(), node[u"program"_s].text()});
        if (!target)
            return damaged;
        targets.all.append(*target);
    }
    if (!heartbeat || !root.verdict() || targets.all.size() > AlarmTarget::most)
        return damaged;
    targets.heartbeat = *heartbeat;
    return targets;
}

Outcome Targets::write(const QString &workspacePath) const
{
    QJsonArray array;
    for (const AlarmTarget &target : all)
        array.append(withoutEmpty({{u"name"_s, target.name},
                                   {u"url"_s, target.url},
                                   {u"json"_s, target.isJson},
                                   {u"token"_s, target.token},
                                   {u"program"_s, target.program}}));
    return targetsFileOf(workspacePath)
        .write(targetsVersion, {{u"on"_s, !all.isEmpty() || !heartbeat.url.isEmpty()},
                                {u"targets"_s, array},
                                {u"heartbeat"_s, heartbeat.url},
                                {u"every"_s, formatDuration(heartbeat.every)}});
}

} // namespace relaydeck
