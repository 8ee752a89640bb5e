#include "app/core/console.h"

#include <QFileInfo>

#include <cstdio>

namespace relaydeck {

QString programName()
{
    return QFileInfo(QCoreApplication::applicationFilePath()).fileName();
}

bool printLine(const QString &line)
{
    return std::puts(line.toUtf8().constData()) >= 0 && std::fflush(stdout) == 0;
}

void printRemark(const QString &line)
{
    std::fprintf(stderr, "%s: %s\n", qUtf8Printable(programName()), qUtf8Printable(line));
}

int printError(const Error &error)
{
    printRemark(error.message);
    return exitCodeOf(error);
}

int exitCodeOf(const Outcome &outcome, int signalNumber)
{
    constexpr int signalBase = 128;
    if (outcome)
        return 0;
    const bool cutShort = outcome.error().kind == Error::Kind::Cancelled && signalNumber != 0;
    return cutShort ? signalBase + signalNumber : exitCodeOf(outcome.error());
}

int exitCodeOf(const Error &error)
{
    switch (error.kind) {
    case Error::Kind::BadInput:
        return 2;
    case Error::Kind::Unreachable:
        return 3;
    case Error::Kind::Unsafe:
        return 4;
    case Error::Kind::Rejected:
    case Error::Kind::Cancelled:
        break;
    }
    return 1;
}

} // namespace relaydeck
