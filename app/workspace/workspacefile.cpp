#include "app/workspace/workspacefile.h"

#include "app/core/jsonnode.h"
#include "app/core/jsontext.h"
#include "app/core/textfile.h"
#include "app/platform/lockfiles.h"
#include "app/platform/replacefile.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QLockFile>
#include <QStandardPaths>

namespace relaydeck {
namespace {

constexpr auto nameKey = "name"_L1;
constexpr int lockPatienceInMs = 3000;

QString canonicalSpelling(const QString &key)
{
    static const QStringList known =
        u"version boards name type port options assume settings relays inputs analogInputs "
        u"analogOutputs pulse scale low high unit "
        "keepHistoryDays historyLimit locked askFirst longestOn normallyClosed interlocks deadTime "
        "scenes on "
        "volts sequences script offWhenStopped rules when enabled "
        "rulesPaused onStart onQuit"_s.split(u' ');
    for (const QString &spelling : known) {
        if (spelling.compare(key, Qt::CaseInsensitive) == 0)
            return spelling;
    }
    return key;
}

QJsonValue withCanonicalKeys(const QJsonValue &value)
{
    QJsonArray array;
    for (const auto &item : value.toArray())
        array.append(withCanonicalKeys(item));
    QJsonObject object;
    const QJsonObject members = value.toObject();
    for (auto member = members.begin(); member != members.end(); ++member)
        object.insert(canonicalSpelling(member.key()), withCanonicalKeys(member.value()));
    return value.isArray() ? array : value.isObject() ? object : value;
}

/// Lists hold named things, which are matched by name.
QJsonArray mergedLists(const QJsonArray &base, const QJsonArray &ours, const QJsonArray &theirs)
{
    const auto nameOf = [](const QJsonValue &item) {
        return item[nameKey].toString().simplified().toLower();
    };
    const auto find = [&](const QJsonArray &list, const QString &name) {
        const auto found = std::find_if(
            list.begin(), list.end(), [&](const QJsonValue &item) { return nameOf(item) == name; });
        return found == list.end() ? QJsonValue(QJsonValue::Undefined) : *found;
    };
    QStringList names;
    for (const QJsonArray &list : {theirs, ours}) {
        for (const auto &item : list)
            names.append(nameOf(item));
    }
    names.removeDuplicates();
    QJsonArray result;
    for (const QString &name : std::as_const(names)) {
        const QJsonValue before = find(base, name);
        const QJsonValue mine = find(ours, name);
        const QJsonValue other = find(theirs, name);
        // Removed by us; or removed by them, and then kept whole only if we have changed it.
        if (!before.isUndefined()
            && (mine.isUndefined() || (other.isUndefined() && mine == before)))
            continue;
        result.append(other.isUndefined() ? mine : merged(before, mine, other));
    }
    return result;
}

} // namespace

QString defaultWorkspacePath()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + u"/workspace.json"_s;
}

Result<WorkspaceFile> parseWorkspace(const QString &text)
{
    const Result<ParsedJson> parsed = parseJsonText(text, workspaceNestingLimit);
    if (!parsed)
        return parsed.error();
    const QJsonObject json = withCanonicalKeys(parsed->document.object()).toObject();
    const double version = JsonNode(json)[u"version"_s].number(0);
    if (version > workspaceVersion)
        return Error::badInput(Text::tr("version: It was written by a newer Relaydeck (format %1; "
                                        "this one reads %2): update Relaydeck.")
                                   .arg(version)
                                   .arg(workspaceVersion));
    if (version != workspaceVersion)
        return Error::badInput(
            Text::tr("version: This is not a Relaydeck workspace, which has \"version\": %1.")
                .arg(workspaceVersion));
    return WorkspaceFile{json, parsed->warnings};
}

Result<WorkspaceFile> readWorkspace(const QString &path)
{
    const WorkspaceFile empty{{{u"version"_s, workspaceVersion}}};
    if (!QFileInfo::exists(path))
        return empty;
    const Result<DecodedText> read = readTextFile(path, workspaceSizeLimit);
    const bool isBlank = read && read->text.trimmed().isEmpty();
    const QString backup = backupPathOf(path);
    const bool hasBackup = QFileInfo(backup).size() > 0;
    if (isBlank && !hasBackup)
        return empty;

    Result<WorkspaceFile> file =
        !read     ? read.error()
        : isBlank ? Error::badInput(Text::tr("It is damaged: it is empty, though it had content. "
                                             "Delete it to start anew."))
                  : parseWorkspace(read->text);
    if (!file) {
        Error error = file.error().at(read ? path : QString());
        if (hasBackup)
            error.message += Text::tr(" The version before the last save is in %1.").arg(backup);
        return error;
    }
    for (QString &warning : file->warnings)
        warning.prepend(path + u": "_s);
    if (!read->warning.isEmpty())
        file->warnings.prepend(read->warning);
    return file;
}

Outcome writeWorkspace(const QString &path, const QJsonObject &json)
{
    const bool replacesAWorkspace = QFileInfo(path).isFile() && readWorkspace(path);
    return replaceFile(path, QJsonDocument(json).toJson(),
                       replacesAWorkspace ? Backup::Keep : Backup::None);
}

QJsonValue merged(const QJsonValue &base, const QJsonValue &ours, const QJsonValue &theirs)
{
    if (ours == base)
        return theirs;
    if (theirs.isArray() && (ours.isArray() || ours.isUndefined()))
        return mergedLists(base.toArray(), ours.toArray(), theirs.toArray());
    if (!theirs.isObject() || !(ours.isObject() || ours.isUndefined()))
        return ours;
    QJsonObject result = theirs.toObject();
    for (const QString &key : base.toObject().keys() + ours.toObject().keys())
        result.insert(key, merged(base[key], ours[key], theirs[key])); // Undefined removes it.
    return result.isEmpty() && ours.isUndefined() ? ours : result;
}

Result<QJsonObject> updateWorkspace(const QString &path, const QJsonObject &base,
                                    const QJsonObject &ours)
{
    QDir().mkpath(QFileInfo(path).absolutePath());
    QLockFile lock(path + u".lock"_s);
    if (!lock.tryLock(lockPatienceInMs))
        return Error::badInput(
            Text::tr("Cannot write %1. %2").arg(path, explainLockFile(path + u".lock"_s)));
    const Result<WorkspaceFile> theirs = readWorkspace(path);
    if (!theirs)
        return theirs.error();
    const QJsonObject result = merged(base, ours, theirs->json).toObject();
    if (const Outcome written = replaceFile(path, QJsonDocument(result).toJson(), Backup::Keep);
        !written)
        return written.error();
    return result;
}

} // namespace relaydeck
