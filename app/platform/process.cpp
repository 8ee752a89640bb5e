#include "app/platform/process.h"

#include <QFile>
#include <QProcess>

#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

namespace relaydeck {

void prepareProcess()
{
    std::signal(SIGXFSZ, SIG_IGN);
    std::signal(SIGPIPE, SIG_IGN);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        // open() takes the lowest free number. Read-only, so that writing to it still fails.
        if (::fcntl(stream, F_GETFD) < 0)
            ::open("/dev/null", O_RDONLY);
    }
    if (rlimit files{}; ::getrlimit(RLIMIT_NOFILE, &files) == 0) {
        files.rlim_cur = std::max(files.rlim_cur, std::min<rlim_t>(files.rlim_max, 0x4000));
        ::setrlimit(RLIMIT_NOFILE, &files);
    }
}

bool processExists(qint64 id)
{
    if (id <= 0 || ::kill(static_cast<pid_t>(id), 0) != 0)
        return id > 0 && errno == EPERM;
    QFile status(QStringLiteral("/proc/%1/status").arg(id));
    return !status.open(QIODevice::ReadOnly) || !status.readAll().contains("\nState:\tZ");
}

void wakeProcess(qint64 id)
{
    if (id > 0)
        ::kill(static_cast<pid_t>(id), SIGCONT);
}

qint64 startInBackground(const QString &program, const QStringList &arguments)
{
    // An inherited descriptor may be a pipe or a lock that another process waits on.
    ::close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
    QProcess process;
    process.setProgram(program);
    process.setArguments(arguments);
    process.setStandardInputFile(QProcess::nullDevice());
    process.setStandardOutputFile(QProcess::nullDevice());
    process.setStandardErrorFile(QProcess::nullDevice());
    qint64 id = 0;
    return process.startDetached(&id) ? id : 0;
}

std::optional<qint64> ownPeerOf(qintptr socket)
{
    ucred peer{};
    socklen_t size = sizeof peer;
    if (::getsockopt(static_cast<int>(socket), SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0
        || peer.uid != ::geteuid())
        return std::nullopt;
    return peer.pid;
}

void leaveTerminal()
{
    ::setsid();
}

} // namespace relaydeck
