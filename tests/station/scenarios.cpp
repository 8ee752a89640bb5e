// The real programs under signals, full pipes and disks, and each other. The scenarios are shell
// functions in the folder `scenarios`. SCENARIOS chooses one file of it, and RELAYDECK_BIN
// another build.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QRegularExpression>
#include <QTest>

namespace relaydeck::test {

class Scenarios : public QObject
{
    Q_OBJECT

    static QString folderOfScenarios()
    {
        return QStringLiteral(SOURCES "/tests/station/scenarios/");
    }

private slots:
    void run_data()
    {
        QTest::addColumn<QString>("file");
        const QRegularExpression function(u"^test_(\\w+)"_s, QRegularExpression::MultilineOption);
        const QDir folder(folderOfScenarios(), qEnvironmentVariable("SCENARIOS", u"*.sh"_s));
        for (const QFileInfo &file : folder.entryInfoList(QDir::Files)) {
            for (const QRegularExpressionMatch &match :
                 function.globalMatch(QString::fromUtf8(contentsOf(file.filePath()))))
                QTest::newRow(qPrintable(match.captured(1))) << file.filePath();
        }
    }

    void run()
    {
        QFETCH(QString, file);
        const QTemporaryDir folder;
        const QString said =
            runShell(u". '%1prelude.sh'; . '%2'; test_%3; echo PASSED"_s.arg(
                         folderOfScenarios(), file, QString::fromLatin1(QTest::currentDataTag())),
                     folder.path());
        QVERIFY2(said.contains(u"PASSED"), qPrintable(said));
    }
};

const bool scenarios = registered<Scenarios>();

} // namespace relaydeck::test

#include "scenarios.moc"
