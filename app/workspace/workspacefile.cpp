#include "app/workspace/workspacefile.h"

#include "app/core/textfile.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QLockFile>
#include <QStandardPaths>

namespace relaydeck {
namespace {

constexpr auto nameKey = "name"_L1;
constexpr int lockPatienceInMs = 3000;

QString usualSpelling(const QString &key)
{
    static const QStringList known =
        u"version boards name type port options assume settings relays inputs analogInputs "
        u"analogOutputs pulse scale low high unit "
        "keepHistoryDays locked askFirst longestOn normallyClosed interlocks deadTime scenes on "
        "volts sequences script offWhenStopped rules when enabled "
        "rulesPaused onStart onQuit"_s.split(u' ');
    for (const QString &spelling : known) {
        if (spelling.compare(key, Qt::CaseInsensitive) == 0)
            return spelling;
    }
    return key;
}

/// Nothing if it is nested too deeply.
std::optional<QJsonValue> tidied(const QJsonValue &value, int depth)
{
    if (depth > workspaceNestingLimit)
        return std::nullopt;
    QJsonArray array;
    for (const auto &item : value.toArray()) {
        const std::optional<QJsonValue> tidy = tidied(item, depth + 1);
        if (!tidy)
            return std::nullopt;
        array.append(*tidy);
    }
    QJsonObject object;
    const QJsonObject members = value.toObject();
    for (auto member = members.begin(); member != members.end(); ++member) {
        const std::optional<QJsonValue> tidy = tidied(member.value(), depth + 1);
        if (!tidy)
            return std::nullopt;
        object.insert(usualSpelling(member.key()), *tidy);
    }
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

Result<QJsonObject> parseWorkspace(const QString &text)
{
    const QByteArray bytes = text.toUtf8();
    QJsonParseError problem;
    const QJsonDocument document = QJsonDocument::fromJson(bytes, &problem);
    const std::optional<QJsonValue> tidy = tidied(document.object(), 0);
    if (!tidy || problem.error == QJsonParseError::DeepNesting)
        return Error::badInput(Text::tr("It is nested too deeply: the limit is %1 levels.")
                                   .arg(workspaceNestingLimit));
    if (document.isNull()) {
        return Error::badInput(
            Text::tr("line %1: This is not valid JSON (%2): mend the file, or move it away.")
                .arg(bytes.left(std::max(0, problem.offset - 1)).count('\n') + 1)
                .arg(problem.errorString()));
    }
    const double version = (*tidy)[u"version"].toDouble();
    if (version > workspaceVersion)
        return Error::badInput(Text::tr("version: It was written by a newer Relaydeck (format %1; "
                                        "this one reads %2): update Relaydeck.")
                                   .arg(version)
                                   .arg(workspaceVersion));
    if (version != workspaceVersion)
        return Error::badInput(
            Text::tr("version: This is not a Relaydeck workspace, which has \"version\": %1.")
                .arg(workspaceVersion));
    return tidy->toObject();
}

Result<QJsonObject> readWorkspace(const QString &path)
{
    const Result<QString> text =
        QFileInfo::exists(path) ? readTextFile(path, workspaceSizeLimit) : QString();
    if (!text)
        return text.error();
    if (text->trimmed().isEmpty())
        return QJsonObject{{u"version"_s, workspaceVersion}};
    const Result<QJsonObject> parsed = parseWorkspace(*text);
    return parsed ? parsed : parsed.error().at(path);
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
    if (!lock.tryLock(lockPatienceInMs)) {
        return Error::badInput(
            (lock.error() == QLockFile::LockFailedError
                 ? Text::tr("Cannot write %1: another program keeps it locked.")
                 : Text::tr("Cannot write %1: check the folder's permissions and the free space."))
                .arg(path));
    }
    const Result<QJsonObject> theirs = readWorkspace(path);
    if (!theirs)
        return theirs;
    const QJsonObject result = merged(base, ours, *theirs).toObject();
    if (const Outcome written = replaceFile(path, QJsonDocument(result).toJson()); !written)
        return written.error();
    return result;
}

} // namespace relaydeck
