#include "app/platform/console.h"

#include "app/core/text.h"

#include <QFileInfo>

#include <cerrno>
#include <cstdio>

namespace relaydeck {
namespace {

/// The errno of the latest write to standard output that failed.
int outputError = 0;

} // namespace

QByteArray printable(const QString &text)
{
    QString escaped;
    for (const QChar character : text) {
        if (isControlCharacter(character) && character != u'\n' && character != u'\t')
            escaped += u"\\u%1"_s.arg(int(character.unicode()), 4, 16, QChar(u'0'));
        else
            escaped += character;
    }
    return escaped.toUtf8();
}

QString programName()
{
    return QFileInfo(QCoreApplication::applicationFilePath()).fileName();
}

bool printLine(const QString &line)
{
    if (std::puts(printable(line).constData()) < 0 || std::fflush(stdout) != 0)
        outputError = errno;
    return outputError == 0;
}

bool readerHasLeft()
{
    return outputError == EPIPE;
}

int checkOutput(int exitCode)
{
    if (outputError == 0 || readerHasLeft())
        return exitCode;
    printRemark(Text::tr("Cannot write the output: %1. Whatever was to be switched or saved is "
                         "not affected.")
                    .arg(qt_error_string(outputError)));
    return exitCode == 0 ? 1 : exitCode;
}

QString remarkText(const QString &line)
{
    return programName() + u": "_s + line;
}

void printRemark(const QString &line)
{
    std::fprintf(stderr, "%s\n", printable(remarkText(line)).constData());
}

int printError(const Error &error)
{
    printRemark(error.shellText());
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
    case Error::Kind::Late:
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
