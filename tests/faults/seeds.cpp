#include "tests/fuzz/targets.h"
#include "tests/support/files.h"
#include "tests/support/suite.h"

#include <QDir>

namespace relaydeck::test {

/// The fuzzer's seeds, which include every input that it has ever found fault with.
class Seeds : public QObject
{
    Q_OBJECT

private slots:
    void keepEveryProperty_data()
    {
        QTest::addColumn<QString>("target");
        for (const QString &name : fuzz::targets().keys())
            QTest::newRow(qPrintable(name)) << name;
    }
    void keepEveryProperty()
    {
        QFETCH(QString, target);
        const QFileInfoList seeds =
            QDir(QStringLiteral(SOURCES "/tests/fuzz/seeds/") + target).entryInfoList(QDir::Files);
        QVERIFY(!seeds.isEmpty());
        for (const QFileInfo &seed : seeds)
            fuzz::targets().value(target)(contentsOf(seed.filePath()));
    }
};

const bool seeds = registered<Seeds>();

} // namespace relaydeck::test

#include "seeds.moc"
