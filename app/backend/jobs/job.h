#pragma once

#include "app/command/script.h"
#include "app/station/executor.h"

namespace relaydeck {

/// What the command line was asked to do with boards, as text.
struct Request {
    QStringList words{};
    /// The contents of the file named in `run`.
    QString script{};
    bool json = false;
};

namespace job {

struct RunScript {
    Script script;
    /// Empty for standard input.
    QString fileName;
    bool offWhenStopped = false;
};
struct Watch {
    bool frames;
    /// Where to record them; usually empty.
    QString capture;
};
struct Serve {
};
struct Diagnose {
};
struct SaveScene {
    QString name;
};

} // namespace job

using Job =
    std::variant<Command, job::RunScript, job::Watch, job::Serve, job::Diagnose, job::SaveScene>;

/// With a board, channels that are given without one are on that.
Result<Job> parseJob(const Request &request, const Executor &executor, const Device *board);

} // namespace relaydeck
