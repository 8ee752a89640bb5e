#include "app/cli/invocation.h"

#include "app/backend/workspacebackend.h"
#include "app/boards/boardflags.h"
#include "app/cli/help.h"
#include "app/command/script.h"
#include "app/core/textfile.h"
#include "app/platform/arguments.h"
#include "app/workspace/workspacefile.h"

#include <QCommandLineParser>
#include <QFileInfo>

namespace relaydeck {

Result<std::optional<Invocation>> Invocation::parse()
{
    const QStringList valued{u"after"_s,
                             u"since"_s,
                             u"record"_s,
                             u"timeout"_s,
                             u"dead-time"_s,
                             u"only"_s,
                             u"when"_s,
                             u"again"_s,
                             u"user"_s,
                             u"password-file"_s,
                             u"ca"_s,
                             u"node"_s,
                             u"discovery-prefix"_s,
                             u"birth-topic"_s};
    const QStringList repeated{u"do"_s, u"if"_s};
    const QStringList bare{u"yes"_s,         u"frames"_s,   u"csv"_s,       u"use"_s,
                           u"pause-rules"_s, u"leave-on"_s, u"read-only"_s, u"start"_s};
    QCommandLineParser parser;
    addBoardFlags(parser);
    for (const QString &name :
         valued + repeated + QStringList{u"board"_s, u"workspace"_s, u"ssh"_s})
        parser.addOption({name, {}, name});
    for (const QString &name : bare + QStringList{u"json"_s, WorkspaceBackend::backgroundFlag})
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
    if (parser.isSet(WorkspaceBackend::backgroundFlag))
        return std::optional(
            Invocation{.workspacePath = parser.value(u"workspace"_s), .isBackgroundStation = true});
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
        if (invocation.verb == u"serve" || invocation.verb == u"attach")
            return Error::badInput(
                Text::tr("\"%1\" is for this computer: run it there, without --ssh.")
                    .arg(invocation.verb));
    }
    for (const QString &name : repeated)
        invocation.lists.insert(name, parser.values(name));
    for (const QString &name : valued + repeated + bare) {
        if (parser.isSet(name))
            invocation.flags.insert(name, valued.contains(name) ? parser.value(name) : QString());
    }
    // Make the path absolute: the port's holder may write the file, from another working folder.
    if (invocation.flags.contains(u"record"_s))
        invocation.flags.insert(u"record"_s,
                                QFileInfo(parser.value(u"record"_s)).absoluteFilePath());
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
    const bool addsSequence =
        verb == u"sequence" && arguments.size() > 2 && arguments.first().toLower() == u"add";
    if (!addsSequence && (verb != u"run" || arguments.size() != 1))
        return Done();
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

Outcome Invocation::expect(qsizetype least, qsizetype most, const QStringList &allowedFlags,
                           const QString &usage) const
{
    const bool fits = std::all_of(flags.keyBegin(), flags.keyEnd(),
                                  [&](const QString &flag) { return allowedFlags.contains(flag); });
    if (!fits || arguments.size() < least || arguments.size() > most)
        return Error::badInput(Text::tr("Write it as: %1").arg(usage));
    return Done();
}

} // namespace relaydeck
