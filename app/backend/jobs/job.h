#pragma once

#include "app/backend/request.h"

namespace relaydeck {

/// What the command line was asked to do with boards, as text.
struct JobText {
    QStringList words{};
    /// The contents of the file named in `run`.
    QString script{};
    bool json = false;
};

namespace job {

struct RunScript {
    request::RunScript request;
    /// For errors; empty for standard input.
    QString fileName;
};

struct Watch {
    bool frames;
    /// The file to record the frames to; usually empty.
    QString capture;
};

struct Serve {
};

struct Diagnose {
};

struct SaveScene {
    QString name;
    /// Nothing for all outputs.
    std::optional<ChannelList> only;
};

/// Prints the value of one channel.
struct Get {
    QString board;
    ChannelId channel;
};

} // namespace job

using Job = std::variant<Command, job::RunScript, job::Watch, job::Serve, job::Diagnose,
                         job::SaveScene, job::Get>;

/// `board` is the id of the board for channels that are given without one; it may be empty.
Result<Job> parseJob(const JobText &text, const Workspace &workspace, const QString &board);

/// Takes `input`, `analog-in` or `analog-out` off the front, if at least `wordsAfter` words follow.
ChannelKind takeChannelKind(QStringList &words, qsizetype wordsAfter);

} // namespace relaydeck
