#include "app/cli/verb.h"

#include "app/backend/jobs/json.h"
#include "app/backend/jobs/plaintext.h"
#include "app/core/background.h"
#include "app/workspace/settingsfile.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

/// Reads the board's settings afresh. An empty id is the board that the flags name, or the only
/// one.
Task<Result<const Board *>> readBoard(VerbContext context, QString id)
{
    const Result<QString> chosen =
        id.isEmpty()
            ? context.backend.workspaceOf(context.board).vocabulary(context.board).defaultBoard()
            : id;
    if (!chosen)
        co_return chosen.error();
    const Reply reading = context.backend.execute(command::ReadSettings{.board = *chosen});
    const Outcome read = co_await reading;
    const Board *board = context.backend.findBoard(*chosen);
    if (!read || !board)
        co_return read ? Error::badInput(Text::tr("The board \"%1\" is gone.").arg(*chosen))
                       : read.error();
    co_return board;
}

void printDifferences(const VerbContext &context, const QList<SettingDifference> &differences,
                      const QString &ifNone)
{
    QJsonArray array;
    QList<QStringList> rows;
    for (const auto &[setting, held, saved] : differences) {
        const QString before = held ? setting.format(*held) : u"unknown"_s;
        array.append(QJsonObject{
            {u"key"_s, setting.key}, {u"board"_s, before}, {u"saved"_s, setting.format(saved)}});
        rows.append({setting.key, before, u"->"_s, setting.format(saved)});
    }
    context.output.print(context.invocation.json ? toLine({{u"differences"_s, array}})
                         : rows.isEmpty()        ? ifNone
                                                 : tableText(rows));
}

/// Prints how the board differs from the saved settings and, with `writes`, writes the differences.
Task<Outcome> compareBoard(VerbContext context, QString id, Result<SavedSettings> saved,
                           bool writes)
{
    if (!saved)
        co_return saved.error();
    Task<Result<const Board *>> reading = readBoard(context, id);
    const Result<const Board *> board = co_await std::move(reading);
    const Result<QList<SettingDifference>> differences =
        board ? saved->differencesTo(**board) : board.error();
    if (!differences)
        co_return differences.error();
    const Reply writing =
        writes && !differences->isEmpty()
            ? context.backend.execute(writeOf(*differences, (*board)->id(),
                                              context.invocation.flags.contains(u"yes"_s)))
            : Reply::ready(Done());
    const Outcome written = co_await writing;
    if (written)
        printDifferences(context, *differences, Text::tr("Nothing differs."));
    co_return written;
}

Task<Outcome> saveSettings(VerbContext context)
{
    const Outcome usage = context.invocation.expect(2, 2, {}, u"settings save FILE"_s);
    if (!usage)
        co_return usage;
    Task<Result<const Board *>> reading = readBoard(context, {});
    const Result<const Board *> board = co_await std::move(reading);
    const Result<SavedSettings> saved = board ? SavedSettings::of(**board) : board.error();
    if (!saved)
        co_return saved.error();
    const Reply writing = inBackground<Outcome>(
        std::bind_front(&SavedSettings::write, *saved, context.invocation.arguments.last()));
    const Outcome written = co_await writing;
    if (written && context.invocation.json)
        context.output.print(toLine({{u"settings"_s, toJsonObject(saved->values)}}));
    co_return written;
}

template <bool Writes>
Task<Outcome> useSettingsFile(VerbContext context)
{
    const Invocation &invocation = context.invocation;
    const Outcome usage = Writes
                              ? invocation.expect(2, 2, {u"yes"_s}, u"settings load FILE [--yes]"_s)
                              : invocation.expect(2, 2, {}, u"settings compare FILE"_s);
    if (!usage)
        co_return usage;
    const Future<Result<SavedSettings>> reading = inBackground<Result<SavedSettings>>(
        std::bind_front(SavedSettings::read, invocation.arguments.last()));
    const Result<SavedSettings> saved = co_await reading;
    Task<Outcome> comparing = compareBoard(context, {}, saved, Writes);
    co_return co_await std::move(comparing);
}

Task<Outcome> copySettings(VerbContext context)
{
    const QStringList &names = context.invocation.arguments;
    const Outcome usage =
        context.invocation.expect(3, 3, {u"yes"_s}, u"settings copy FROM-BOARD TO-BOARD [--yes]"_s);
    const Result<QString> from =
        usage ? context.backend.workspace().boardNamed(names.at(1)) : usage.error();
    const Result<QString> to = from ? context.backend.workspace().boardNamed(names.at(2)) : from;
    if (!to)
        co_return to.error();
    Task<Result<const Board *>> reading = readBoard(context, *from);
    const Result<const Board *> source = co_await std::move(reading);
    Task<Outcome> comparing =
        compareBoard(context, *to, source ? SavedSettings::of(**source) : source.error(), true);
    co_return co_await std::move(comparing);
}

Task<Outcome> explainSettings(VerbContext /*context*/)
{
    co_return Error::badInput(
        Text::tr("Write it as: settings save|compare|load FILE, or settings copy FROM-BOARD "
                 "TO-BOARD. For one setting, use \"config\"."));
}

} // namespace

Verbs settingsVerbs()
{
    using enum WorkspaceBackend::Use;
    return {{u"settings"_s, {Checks, explainSettings}},
            {u"settings save"_s, {Brief, saveSettings}},
            {u"settings compare"_s, {Brief, useSettingsFile<false>}},
            {u"settings load"_s, {Brief, useSettingsFile<true>}},
            {u"settings copy"_s, {Brief, copySettings}}};
}

} // namespace relaydeck
