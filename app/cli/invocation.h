#pragma once

#include "app/backend/sshtarget.h"
#include "app/device/boardconfig.h"

namespace relaydeck {

/// The command line as it was typed, with the flags that every verb shares taken out.
struct Invocation {
    /// In lower case.
    QString verb{};
    QStringList arguments{};
    /// The flags that belong to some verbs, with their values: "after" → "5s", "yes" → "".
    QMap<QString, QString> flags{};
    /// The values of the flags that may be repeated, in their order. Each is also among the flags.
    QMap<QString, QStringList> lists{};
    bool json = false;
    /// By `--type` alone, for `decode`.
    QString type{};
    /// By `--type` and `--port`.
    std::optional<BoardConfig> config{};
    Assumption assumption = Assumption::Nothing;
    QString boardName{};
    QString workspacePath{};
    bool namesWorkspace = false;
    /// By `--ssh`. The workspace is then on that computer.
    std::optional<SshTarget> computer{};
    /// The contents of the file that `run` or `sequence add` names, once `readScript()` has run.
    QString script{};

    static Result<std::optional<Invocation>> parse();
    Outcome readScript();

    /// The verb, the arguments and the flags, as the command language takes them.
    QStringList words() const;
    Error missingWorkspace() const;
};

} // namespace relaydeck
