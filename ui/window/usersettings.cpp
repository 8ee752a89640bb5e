#include "ui/window/usersettings.h"

#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QSettings>
#include <QStandardPaths>

namespace relaydeck {
namespace {

constexpr qint64 settingsSizeLimit = qint64(1024) * 1024;

QString settingsPath(QStringView suffix)
{
    return QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation)
           + u"/relaydeck/window."_s + suffix.toString();
}

/// Relaydeck 0.1 kept them in this file.
UserSettings loadIniFile()
{
    const QSettings ini(settingsPath(u"conf"), QSettings::IniFormat);
    return {ini.value("window/geometry"_L1).toByteArray(),
            ini.value("window/docks"_L1).toByteArray(), ini.value("window/theme"_L1).toString(),
            ini.value("workspace/recent"_L1).toStringList()};
}

} // namespace

UserSettings UserSettings::load()
{
    const QString path = settingsPath(u"json");
    if (!QFile::exists(path))
        return loadIniFile();
    const Result<DecodedText> file = readTextFile(path, settingsSizeLimit);
    const QJsonDocument json = QJsonDocument::fromJson(file ? file->text.toUtf8() : QByteArray());
    const auto bytesAt = [&json](QStringView key) {
        return QByteArray::fromBase64(json[key].toString().toLatin1());
    };
    return {bytesAt(u"geometry"), bytesAt(u"docks"), json[u"theme"].toString(),
            json[u"recentWorkspaces"].toVariant().toStringList()};
}

Outcome UserSettings::update(const std::function<void(UserSettings &)> &change)
{
    const UserSettings before = load();
    UserSettings after = before;
    change(after);
    if (after == before)
        return Done();
    const QJsonObject json{
        {u"version"_s, 1},
        {u"geometry"_s, QString::fromLatin1(after.geometry.toBase64())},
        {u"docks"_s, QString::fromLatin1(after.docks.toBase64())},
        {u"theme"_s, after.theme},
        {u"recentWorkspaces"_s, QJsonArray::fromStringList(after.recentWorkspaces)}};
    return replaceFile(settingsPath(u"json"), QJsonDocument(json).toJson(),
                       before == UserSettings() ? Backup::None : Backup::Keep);
}

} // namespace relaydeck
