#pragma once

// What the verbs that list or edit the workspace share.

#include "app/cli/commandrun.h"

namespace relaydeck {

/// An edit, with a note to show the user if it succeeds.
struct ParsedEdit {
    Edit edit;
    QString note{};
};

using EditParser = Result<ParsedEdit> (*)(const CommandRun &);

Task<Outcome> editWorkspace(CommandRun *run, EditParser parse);

/// The handler of a verb that makes one edit.
template <EditParser Parse>
Task<Outcome> editing(CommandRun *run)
{
    return editWorkspace(run, Parse);
}

template <ItemKind Kind>
Result<ParsedEdit> removeItem(const CommandRun &run)
{
    return ParsedEdit{edit::Remove{Kind, run.name()}};
}

/// Prints the rows or, with `--json`, the workspace as in its file.
Outcome printListing(CommandRun *run, const QList<QStringList> &rows);

} // namespace relaydeck
