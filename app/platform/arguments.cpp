#include "app/platform/arguments.h"

#include "app/platform/console.h"

#include <QCommandLineParser>
#include <QRegularExpression>
#include <QTranslator>

namespace relaydeck {

void nameApplication()
{
    QCoreApplication::setApplicationName(u"relaydeck"_s);
    QCoreApplication::setApplicationVersion(QStringLiteral(RELAYDECK_VERSION));
    installPluralForms();
}

void installPluralForms()
{
    auto *english = new QTranslator(QCoreApplication::instance());
    if (english->load(u":/english.qm"_s))
        QCoreApplication::installTranslator(english);
}

Result<bool> parseArguments(QCommandLineParser &parser, QString (*help)())
{
    parser.addOption(QCommandLineOption(QStringList{u"h"_s, u"help"_s}));
    parser.addOption(QCommandLineOption(QStringList{u"v"_s, u"version"_s}));
    // With a space before it, the parser does not take a negative amount for options.
    static const QRegularExpression negativeNumber(uR"(^(-[.,]?\d.*)$)"_s);
    if (!parser.parse(QCoreApplication::arguments().replaceInStrings(negativeNumber, uR"( \1)"_s)))
        return Error::badInput(Text::tr("%1 See --help.").arg(parser.errorText()));
    if (parser.isSet(u"help"_s))
        printLine(help());
    else if (parser.isSet(u"version"_s))
        printLine(programName() + u' ' + QCoreApplication::applicationVersion());
    else
        return true;
    return false;
}

} // namespace relaydeck
