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
    /// The values of `--do` and `--if`, in their order. Each is also among the flags.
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
    /// This process was started as a background station by another `relaydeck-cli`. No verb then.
    bool isBackgroundStation = false;
    /// The contents of the file that `run` or `sequence add` names, once `readScript()` has run.
    QString script{};

    static Result<std::optional<Invocation>> parse();
    /// The note is a warning about the file.
    Outcome readScript();

    /// The verb, the arguments and the flags, as the command language takes them.
    QStringList words() const;
    /// Fails with the usage unless there are `least` to `most` arguments, and only allowed flags.
    Outcome expect(qsizetype least, qsizetype most, const QStringList &allowedFlags,
                   const QString &usage) const;
};

} // namespace relaydeck
