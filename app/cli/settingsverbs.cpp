#include "app/cli/commandrun.h"
#include "app/core/background.h"
#include "app/report/plaintext.h"
#include "app/workspace/settingsfile.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

/// Reads the board's settings afresh. An empty id is the board that the flags name, or the only
/// one.
Task<Result<const Board *>> readBoard(CommandRun *run, QString id)
{
    const Result<QString> chosen = id.isEmpty() ? run->vocabulary().defaultBoard() : id;
    if (!chosen)
        co_return chosen.error();
    const Reply reading = run->backend().execute(command::ReadSettings{.board = *chosen});
    const Outcome read = co_await reading;
    const Board *board = run->backend().findBoard(*chosen);
    if (!read || !board)
        co_return read ? Error::badInput(Text::tr("The board \"%1\" is gone.").arg(*chosen))
                       : read.error();
    co_return board;
}

void printDifferences(CommandRun *run, const QList<SettingDifference> &differences)
{
    QJsonArray array;
    QList<QStringList> rows;
    for (const auto &[setting, held, saved] : differences) {
        const QString before = held ? setting.format(*held) : u"unknown"_s;
        array.append(QJsonObject{
            {u"key"_s, setting.key}, {u"board"_s, before}, {u"saved"_s, setting.format(saved)}});
        rows.append({setting.key, before, u"->"_s, setting.format(saved)});
    }
    run->report(u"differences"_s, array);
    run->print(rows.isEmpty() ? Text::tr("Nothing differs.") : tableText(rows));
}

/// Prints how the board differs from the saved settings and, with `writes`, writes the differences.
Task<Outcome> compareBoard(CommandRun *run, QString id, Result<SavedSettings> saved, bool writes)
{
    if (!saved)
        co_return saved.error();
    Task<Result<const Board *>> reading = readBoard(run, id);
    const Result<const Board *> board = co_await std::move(reading);
    const Result<QList<SettingDifference>> differences =
        board ? saved->differencesTo(**board) : board.error();
    if (!differences)
        co_return differences.error();
    const Reply writing =
        writes && !differences->isEmpty()
            ? run->backend().execute(writeOf(*differences, (*board)->id(), run->hasFlag(u"yes"_s)))
            : Reply::ready(Done());
    const Outcome written = co_await writing;
    if (written)
        printDifferences(run, *differences);
    co_return written;
}

Task<Outcome> saveSettings(CommandRun *run)
{
    Task<Result<const Board *>> reading = readBoard(run, {});
    const Result<const Board *> board = co_await std::move(reading);
    const Result<SavedSettings> saved = board ? SavedSettings::of(**board) : board.error();
    if (!saved)
        co_return saved.error();
    const Reply writing =
        inBackground<Outcome>(std::bind_front(&SavedSettings::write, *saved, run->name()));
    const Outcome written = co_await writing;
    if (written)
        run->report(u"settings"_s, toJsonObject(saved->values));
    co_return written;
}

template <bool Writes>
Task<Outcome> useSettingsFile(CommandRun *run)
{
    const Future<Result<SavedSettings>> reading =
        inBackground<Result<SavedSettings>>(std::bind_front(SavedSettings::read, run->name()));
    const Result<SavedSettings> saved = co_await reading;
    Task<Outcome> comparing = compareBoard(run, {}, saved, Writes);
    co_return co_await std::move(comparing);
}

Task<Outcome> copySettings(CommandRun *run)
{
    const Workspace workspace = run->backend().workspace();
    const Result<QString> from = workspace.boardNamed(run->arguments().constFirst());
    const Result<QString> to = from ? workspace.boardNamed(run->arguments().constLast()) : from;
    if (!to)
        co_return to.error();
    Task<Result<const Board *>> reading = readBoard(run, *from);
    const Result<const Board *> source = co_await std::move(reading);
    Task<Outcome> comparing =
        compareBoard(run, *to, source ? SavedSettings::of(**source) : source.error(), true);
    co_return co_await std::move(comparing);
}

} // namespace

Verbs settingsVerbs()
{
    return {
        {u"settings save FILE"_s, Text::tr("save a board's settings"), saveSettings},
        {u"settings compare FILE"_s, Text::tr("list how the board differs from them"),
         useSettingsFile<false>},
        {u"settings load FILE [--yes]"_s, Text::tr("write the differences"), useSettingsFile<true>},
        {u"settings copy BOARD BOARD [--yes]"_s,
         Text::tr("write to the second board the settings in which the first differs"),
         copySettings}};
}

} // namespace relaydeck
