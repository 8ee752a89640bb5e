#include "app/workspace/settingsfile.h"

#include "app/core/jsonnode.h"
#include "app/core/jsontext.h"
#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QJsonDocument>

namespace relaydeck {
namespace {

constexpr int settingsNestingLimit = 4;

QList<Setting> portableSettings(const Board &board)
{
    QList<Setting> settings;
    for (const SettingSection &section : board.state().settingSections())
        settings += section.settings;
    settings.removeIf(
        [](const Setting &setting) { return setting.readOnly || setting.isConnectionSetting; });
    return settings;
}

} // namespace

bool hasSettingsToSave(const Board &board)
{
    return !portableSettings(board).isEmpty();
}

Result<SavedSettings> SavedSettings::of(const Board &board)
{
    SavedSettings saved{board.type().id};
    for (const Setting &setting : portableSettings(board)) {
        if (!board.state().settings().contains(setting.key))
            return Error::unreachable(
                Text::tr("The settings of %1 have not been read yet.").arg(board.name()));
        saved.values.insert(setting.key,
                            setting.format(board.state().settings().value(setting.key)));
    }
    if (saved.values.isEmpty())
        return Error::badInput(Text::tr("%1 has no settings.").arg(board.name()));
    return saved;
}

Result<SavedSettings> SavedSettings::parse(const QString &text)
{
    const Result<ParsedJson> parsed = parseJsonText(text, settingsNestingLimit);
    if (!parsed || !parsed->warnings.isEmpty())
        return parsed ? Error::badInput(parsed->warnings.constFirst()) : parsed.error();
    QJsonObject object;
    for (const QString &key : parsed->document.object().keys())
        object.insert(key.toLower(), parsed->document[key]);

    const JsonNode root(object);
    const double found = root[u"version"_s].number(0);
    if (found > version && object.contains(u"settings"))
        return Error::badInput(Text::tr("It was written by a newer Relaydeck: update Relaydeck."));
    const SavedSettings saved{root[u"type"_s].text().trimmed().toLower(),
                              root[u"settings"_s].texts()};
    if (const Outcome verdict = root.verdict(); !verdict)
        return verdict.error();
    if (found != version || saved.type.isEmpty() || saved.values.isEmpty())
        return Error::badInput(Text::tr("This is not a file of a board's settings, which has "
                                        "\"version\": 1, a \"type\" and \"settings\"."));
    return saved;
}

Result<SavedSettings> SavedSettings::read(const QString &path)
{
    const Result<QString> file = readTextFile(path, sizeLimit);
    if (!file)
        return file.error();
    const Result<SavedSettings> saved = parse(*file);
    return saved ? saved : saved.error().at(path);
}

Outcome SavedSettings::write(const QString &path) const
{
    const QJsonObject json{
        {u"version"_s, version}, {u"type"_s, type}, {u"settings"_s, toJsonObject(values)}};
    return replaceFile(path, QJsonDocument(json).toJson(), Backup::Keep);
}

Result<QList<SettingDifference>> SavedSettings::differencesTo(const Board &board) const
{
    if (type != board.type().id)
        return Error::badInput(
            Text::tr("These settings are for the type %1, but %2 is of the type %3.")
                .arg(type, board.name(), board.type().id));
    QMap<QString, QString> left;
    for (const auto &[key, text] : values.asKeyValueRange())
        left.insert(key.trimmed().toLower(), text);

    QList<SettingDifference> differences;
    const SettingValues &held = board.state().settings();
    for (const Setting &setting : portableSettings(board)) {
        if (!left.contains(setting.key))
            continue;
        const Result<qint64> value = setting.parse(left.take(setting.key));
        if (!value)
            return value.error();
        const auto present =
            held.contains(setting.key) ? std::optional(held.value(setting.key)) : std::nullopt;
        if (present != setting.held(*value))
            differences.append({setting, present, setting.held(*value)});
    }
    if (!left.isEmpty())
        return Error::badInput(Text::tr("%1 has no setting \"%2\" that can be copied.")
                                   .arg(board.name(), left.firstKey()));
    return differences;
}

command::WriteSettings writeOf(const QList<SettingDifference> &differences, const QString &board,
                               bool agreed)
{
    command::WriteSettings write{.agreed = agreed, .board = board};
    for (const SettingDifference &difference : differences)
        write.changes.append({difference.setting.key, difference.setting.format(difference.saved)});
    return write;
}

} // namespace relaydeck
