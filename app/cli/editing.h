#pragma once

// What the verbs that list or edit the workspace share.

#include "app/cli/verb.h"

namespace relaydeck {

constexpr qsizetype manyWords = 20;

/// An edit, with a note to show the user if it succeeds.
struct ParsedEdit {
    Edit edit;
    QString note{};
};

using EditParser = Result<ParsedEdit> (*)(const VerbContext &);

/// Fails if there is no stored workspace, or the flags name a board outside of it.
Outcome checkInWorkspace(const VerbContext &context);
Task<Outcome> editWorkspace(VerbContext context, EditParser parse);

template <EditParser Parse>
constexpr Verb editingVerb{WorkspaceBackend::Use::Brief, [](VerbContext context) {
                               return editWorkspace(std::move(context), Parse);
                           }};

/// The name that follows a two-word verb, as in `rule remove NAME`.
Result<QString> nameAfterAction(const Invocation &invocation, const QStringList &allowedFlags = {},
                                const QString &usageOfFlags = {});

template <ItemKind Kind>
Result<ParsedEdit> removeItem(const VerbContext &context)
{
    const Result<QString> name = nameAfterAction(context.invocation);
    return name ? Result(ParsedEdit{edit::Remove{Kind, *name}}) : name.error();
}

/// Prints the rows or, with `--json`, the workspace as in its file with these keys put in.
Outcome printListing(const VerbContext &context, const QList<QStringList> &rows,
                     const QJsonObject &keys = {});

} // namespace relaydeck
