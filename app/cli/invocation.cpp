#include "app/cli/invocation.h"

#include "app/boards/boardflags.h"
#include "app/cli/help.h"
#include "app/cli/verb.h"
#include "app/command/script.h"
#include "app/core/textfile.h"
#include "app/platform/arguments.h"
#include "app/workspace/workspacefile.h"

#include <QCommandLineParser>

namespace relaydeck {

Result<std::optional<Invocation>> Invocation::parse()
{
    const QMap<QString, FlagKind> own = verbFlags();
    const QStringList valued = own.keys(FlagKind::Valued);
    const QStringList repeated = own.keys(FlagKind::Repeated);
    const QStringList bare = own.keys(FlagKind::Bare);
    QCommandLineParser parser;
    addBoardFlags(parser);
    for (const QString &name :
         valued + repeated + QStringList{u"board"_s, u"workspace"_s, u"ssh"_s})
        parser.addOption({name, {}, name});
    for (const QString &name : bare + QStringList{u"json"_s})
        parser.addOption(QCommandLineOption(name));
    const Result<bool> parsed = parseArguments(parser, commandLineHelp);
    if (!parsed)
        return parsed.error();
    if (!*parsed)
        return std::optional<Invocation>();
    if (const Outcome once =
            checkNoFlagHasTwoValues(parser, valued + QStringList{u"board"_s, u"ssh"_s});
        !once)
        return once.error();
    if (parser.positionalArguments().isEmpty())
        return Error::badInput(Text::tr("Give a command, such as status. See --help."));

    Invocation invocation{.verb = parser.positionalArguments().constFirst().trimmed().toLower(),
                          .arguments = parser.positionalArguments().mid(1),
                          .json = parser.isSet(u"json"_s),
                          .type = parser.value(u"type"_s),
                          .assumption = assumptionFromFlags(parser),
                          .boardName = parser.value(u"board"_s),
                          .namesWorkspace = parser.isSet(u"workspace"_s)};
    invocation.workspacePath =
        invocation.namesWorkspace ? parser.value(u"workspace"_s) : defaultWorkspacePath();
    if (parser.isSet(u"ssh"_s)) {
        invocation.computer = {parser.value(u"ssh"_s), parser.value(u"workspace"_s)};
        if (const Outcome valid = invocation.computer->check(); !valid)
            return valid.error();
    }
    for (const QString &name : repeated)
        invocation.lists.insert(name, parser.values(name));
    for (const QString &name : valued + repeated + bare) {
        if (parser.isSet(name))
            invocation.flags.insert(name, valued.contains(name) ? parser.value(name) : QString());
    }
    if (invocation.verb == u"decode")
        return std::optional(invocation);
    const Result<std::optional<BoardConfig>> config = boardFromFlags(parser);
    if (!config)
        return config.error();
    if (*config && !invocation.boardName.isEmpty())
        return Error::badInput(
            Text::tr("Name the board with --board, or with --type and --port, not both."));
    invocation.config = *config;
    return std::optional(invocation);
}

Outcome Invocation::readScript()
{
    const Result<QString> file = readTextFile(arguments.last(), Script::sizeLimit);
    if (!file)
        return file.error();
    script = *file;
    return Done();
}

QStringList Invocation::words() const
{
    QStringList all = QStringList{verb} + arguments;
    for (const auto &[name, value] : flags.asKeyValueRange())
        all.append(value.isNull() ? u"--"_s + name : u"--%1=%2"_s.arg(name, value));
    return all;
}

Error Invocation::missingWorkspace() const
{
    return Error::badInput(
        Text::tr("There is no workspace %1: \"add\" a board to make it.").arg(workspacePath));
}

} // namespace relaydeck
