// Replays the files in `transcripts` through the real relaydeck-cli, each on a workspace of its
// own. A line is the arguments, then " => ", the exit code, and words that must be printed.

#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/suite.h"

#include <QDir>

namespace relaydeck::test {

class Transcripts : public QObject
{
    Q_OBJECT

private slots:
    void replay_data()
    {
        QTest::addColumn<QString>("path");
        for (const QFileInfo &file :
             QDir(QStringLiteral(SOURCES "/tests/app/transcripts")).entryInfoList(QDir::Files))
            QTest::newRow(qPrintable(file.baseName())) << file.filePath();
    }
    void replay()
    {
        QFETCH(QString, path);
        const QTemporaryDir folder;
        const QString workspace = folder.filePath(u"bench.json"_s);
        put(workspace, path.endsWith(u"example.txt")
                           ? contentsOf(QStringLiteral(SOURCES "/resources/examples/workshop.json"))
                           : "");
        for (const QString &line :
             QString::fromUtf8(contentsOf(path)).split(u'\n', Qt::SkipEmptyParts)) {
            const QString expected = line.section(u" => "_s, 1);
            Program program(u"relaydeck-cli"_s,
                            QStringList{u"--workspace"_s, workspace}
                                + QProcess::splitCommand(line.section(u" => "_s, 0, 0)));
            const QString exitCode = QString::number(program.finish());
            const QString said = (program.output() + program.errors()).simplified();
            if (exitCode != expected.left(1) || !said.contains(expected.mid(2)))
                QTest::qFail(qPrintable(u"%1\nbut: %2 %3"_s.arg(line, exitCode, said.left(400))),
                             __FILE__, __LINE__);
        }
    }
};

const bool transcripts = registered<Transcripts>();

} // namespace relaydeck::test

#include "transcripts.moc"
