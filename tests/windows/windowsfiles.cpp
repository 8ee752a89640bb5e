// Files, locks and names as Windows has them.

#include "app/boards/portnames.h"
#include "app/platform/arguments.h"
#include "app/platform/filelock.h"
#include "app/platform/folders.h"
#include "app/platform/replacefile.h"
#include "app/platform/windows/win32.h"
#include "app/station/journal.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

#include <QTemporaryDir>

#include <future>

namespace relaydeck::test {

class WindowsFiles : public QObject
{
    Q_OBJECT

    QTemporaryDir m_folder{QDir::tempPath() + u"/Zoë's серра XXXXXX"_s};

private slots:
    void aFileIsReplacedAndKeepsItsBackup()
    {
        const QString path = m_folder.filePath(u"new/"_s + u"deep/"_s.repeated(60) + u"a.json"_s);
        for (const char *contents : {"one", "two", "three"})
            VERIFY_OK(replaceFile(path, contents, Backup::Keep));
        QCOMPARE(contentsOf(path), "three");
        QCOMPARE(contentsOf(backupPathOf(path)), "two");
        QCOMPARE(QFileInfo(path).dir().entryList(QDir::Files).size(), 2);
    }

    void aSaveWaitsForAReaderToLetGo()
    {
        const QString path = put(m_folder.filePath(u"read.json"_s), "old");
        QFile reader(path);
        QVERIFY(reader.open(QIODevice::ReadOnly));
        auto saving = std::async(std::launch::async,
                                 [&path] { return replaceFile(path, "new", Backup::None); });
        QCOMPARE(saving.wait_for(100ms), std::future_status::timeout);
        reader.close();
        VERIFY_OK(saving.get());
        QCOMPARE(contentsOf(path), "new");
    }

    void aFileThatStaysOpenIsLeftWhole()
    {
        const QString path = put(m_folder.filePath(u"held.json"_s), "old");
        QFile reader(path);
        QVERIFY(reader.open(QIODevice::ReadOnly));
        VERIFY_FAILS(replaceFile(path, "new", Backup::None), 2, u"another program has it open");
        QCOMPARE(contentsOf(path), "old");
        QCOMPARE(QDir(m_folder.path()).entryList({u"held*"_s}).size(), 1);
    }

    void aJournalIsReadOnceAScannerHasLetGo()
    {
        const QString path =
            put(m_folder.filePath(u"a.journal.json"_s),
                R"({"version":1,"offs":[{"board":"bench","relays":[2],"reason":"pulse"}]})");
        Handle scanner = own(::CreateFileW(wide(literalPath(path)), GENERIC_READ, 0, nullptr,
                                           OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL, nullptr));
        const ManualClock clock;
        VERIFY_FAILS(Journal::read(path, clock), 2, u"Cannot read");
        auto reading = std::async(std::launch::async, [&] { return Journal::read(path, clock); });
        QCOMPARE(reading.wait_for(50ms), std::future_status::timeout);
        scanner.reset();
        const Result<QList<DueOff>> offs = reading.get();
        QVERIFY(offs && offs->size() == 1);
    }

    void aLockHasOneHolderAndCanBeRead()
    {
        const QString path = m_folder.filePath(u"a.station"_s);
        Result<std::unique_ptr<FileLock>> first = FileLock::tryLock(path);
        QVERIFY(first && *first);
        (*first)->write("a long record");
        (*first)->write("short");
        QCOMPARE(contentsOf(path), "short");
        const Result<std::unique_ptr<FileLock>> second = FileLock::tryLock(path.toUpper());
        QVERIFY(second && !*second);
        first->reset();
        QVERIFY(!QFile::exists(path));
        VERIFY_FAILS(FileLock::tryLock(path + u"/nowhere"_s), 3, u"Cannot lock");
    }

    void aWorkspaceHasOneSpelling()
    {
        const QString path = put(m_folder.filePath(u"Bench.json"_s), "{}");
        QCOMPARE(realPathOf(QDir::toNativeSeparators(path).toUpper()), realPathOf(path));
        QVERIFY(realPathOf(path.toLower()).endsWith(u"/Bench.json"));
        QVERIFY(realPathOf(path).contains(QRegularExpression(u"^[A-Z]:/"_s)));
    }

    void theUsersFilesAreUnderAppData()
    {
        nameApplication();
        const QString own =
            QDir::fromNativeSeparators(qEnvironmentVariable("APPDATA")) + u"/relaydeck"_s;
        QCOMPARE(settingsFolder(), own);
        QCOMPARE(defaultWorkspacePath(), own + u"/workspace.json"_s);
    }

    void aPortHasOneKeyHoweverItIsWritten()
    {
        for (const QString &port : {u"com12"_s, u"COM12:"_s, uR"(\\.\COM12)"_s, u"slcan:Com12"_s})
            QCOMPARE(lineKeyOf(port), u"COM12");
        QCOMPARE(portInFolder(u"COM3"_s, m_folder.path()), u"COM3");
    }

    void aMistypedPortGetsItsHint()
    {
        VERIFY_FAILS(resolveSerialDevice(u"/dev/ttyACM0"_s), 3, u"a name from Linux");
        VERIFY_FAILS(resolveSerialDevice(u"COM 77"_s), 3, u"write COM77");
        VERIFY_FAILS(resolveSerialDevice(u"shed:4001"_s), 3, u"write tcp:shed:4001");
        VERIFY_FAILS(resolveSerialDevice(u"COM77"_s), 3, u"COM77 does not exist");
    }
};

const bool windowsFiles = registered<WindowsFiles>();

} // namespace relaydeck::test

#include "windowsfiles.moc"
