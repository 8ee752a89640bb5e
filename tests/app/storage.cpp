// Files and streams that cannot be written, through the real programs.

#include "app/platform/replacefile.h"
#include "app/workspace/workspacefile.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QDir>
#include <QLockFile>
#include <QScopeGuard>

#include <unistd.h>

namespace relaydeck::test {

class Storage : public QObject
{
    Q_OBJECT

    std::optional<QTemporaryDir> m_folder;
    QString path(const QString &name) const { return m_folder->filePath(name); }

    /// `cli` works on the workspace w.json, and prints its exit code.
    QString run(const QString &script, const QStringList &launcher = {}) const
    {
        return runShell(
            u"export XDG_DATA_HOME=$PWD\n"
            "cli() { relaydeck-cli --workspace w.json \"$@\"; echo \"exit $?\" >&2; }\n"_s
                + script,
            m_folder->path(), launcher);
    }

    static QStringList ownMounts()
    {
        return ::geteuid() == 0 ? QStringList{u"unshare"_s, u"--mount"_s}
                                : QStringList{u"unshare"_s, u"--mount"_s, u"--map-root-user"_s};
    }
    bool canMount() const { return run(u"mount -t tmpfs tmpfs ."_s, ownMounts()).isEmpty(); }

    /// On a real file system of 1 MiB. `fill N` leaves N of its blocks free.
    QString runOnSmallDisk(const QString &script) const
    {
        return run(
            u"mount -t tmpfs -o size=1m tmpfs . && cd \"$PWD\" || exit\n"
            "fill() { cat /dev/zero >filler 2>/dev/null; truncate -s -$(($1 * $(getconf PAGESIZE))) filler; }\n"_s
                + script,
            ownMounts());
    }

private slots:
    void init() { m_folder.emplace(); }

    void aFullDiskLeavesTheWorkspaceWhole_data()
    {
        QTest::addColumn<int>("freeBlocks");
        QTest::newRow("no block free") << 0;
        QTest::newRow("one block, which the lock file takes") << 1;
    }
    void aFullDiskLeavesTheWorkspaceWhole()
    {
        QFETCH(int, freeBlocks);
        if (!canMount())
            QSKIP("This user may not mount a file system.");
        const QString said =
            runOnSmallDisk(u"cli add Bench --type k8090 --port sim; before=$(cat w.json)\n"
                           "fill %1; cli rename 1 Pump\n"
                           "[[ $(cat w.json) == \"$before\" ]] && echo whole; ls | xargs\n"
                           "rm filler; cli rename 1 Pump; grep -c Pump w.json"_s.arg(freeBlocks));
        VERIFY_CONTAINS(said, u"Cannot write");
        VERIFY_CONTAINS(said, u"exit 2\nwhole\nfiller w.json\nexit 0\n1\n");
    }

    void onAFullDiskRelaysStillSwitchAndEachLossIsTold()
    {
        if (!canMount())
            QSKIP("This user may not mount a file system.");
        SimulatorProgram sim(u"relay55"_s, {u"--fault"_s, u"only-13h"_s});
        const QString said =
            runOnSmallDisk(u"cli add Old --type relay55 --port %1 --option kind=13h; cli set 1\n"
                           "fill 0; cli set 2; cli on 3 --assume-last"_s.arg(sim.port()));
        VERIFY_CONTAINS(said, u"cannot be remembered");
        VERIFY_CONTAINS(said, u"Events not recorded");
        // Assuming the write before the last would switch relay 1 on again.
        VERIFY_CONTAINS(said, QRegularExpression(u"exit 0\n.*exit 0\n.*exit 0\n.*exit 4\n$"_s,
                                                 QRegularExpression::DotMatchesEverythingOption));
        QVERIFY(sim.program.waitForOutput(u"relay 2 on"_s));
        QCOMPARE(sim.program.output().count(u"relay 1 on"), 1);
    }

    void aFileSizeLimitIsAnErrorAndNoCrash_data()
    {
        QTest::addColumn<QString>("command");
        QTest::addColumn<QString>("ending");
        QTest::newRow("an edit") << "rename 1 Pump" << "File too large.\nexit 2\n";
        QTest::newRow("a setting that we keep") << "config input.1.mode frequency" << "exit 2\n";
        QTest::newRow("pausing the rules") << "all-off --pause-rules" << "exit 2\n";
        QTest::newRow("a capture") << "watch --record capture.log" << "exit 2\n";
        QTest::newRow("the history") << "set 1" << "not affected.\nexit 0\n";
    }
    void aFileSizeLimitIsAnErrorAndNoCrash()
    {
        QFETCH(QString, command);
        QFETCH(QString, ending);
        const QByteArray workspace =
            "{\"version\": 1, \"comment\": \"" + QByteArray(2000, '.')
            + "\",\n"
              "\"boards\": [{\"name\": \"Plant\", \"type\": \"loxone-extension\", \"port\": "
              "\"sim\"}],\n"
              "\"rules\": [{\"name\": \"Door\", \"when\": \"input 1 on\", \"script\": \"on 1\"}]}";
        put(path(u"w.json"_s), workspace);
        const QString said = run(u"ulimit -f 1; cli %1 >/dev/null"_s.arg(command));
        QVERIFY2(said.endsWith(ending), qPrintable(said));
        QCOMPARE(contentsOf(path(u"w.json"_s)), workspace);
        // A background station ends a moment after its caller.
        COMPARE_SOON(QDir(m_folder->path()).entryList({u"w.json*"_s}), QStringList{u"w.json"_s});
    }

    void outputThatCannotBeWrittenIsAnError()
    {
        const SimulatorProgram sim(u"k8090"_s);
        QCOMPARE(run(u"cli add Bench --type k8090 --port %1; cli on 1"_s.arg(sim.port())),
                 u"exit 0\nexit 0\n");
        const QStringList commands =
            u"history --csv|history --use|history limit|status|on 2 --json|list|ports|"
            "config|diagnose|watch|--help|--version|decode --type k8090 04|"
            "scan --type bv4111 --port sim|rename 1 Pump --json"_s.split(u'|');
        for (const QString &command : commands)
            VERIFY_CONTAINS(command + run(u"cli %1 >/dev/full"_s.arg(command)),
                            QRegularExpression(u"No space left on device.*\nexit 1\n$"_s));
        VERIFY_CONTAINS(run(u"cli status >&-"_s), u"Bad file descriptor");
        VERIFY_CONTAINS(
            run(u"relaydeck --help >/dev/full; echo $?; relaydeck-sim -v >/dev/full; echo $?"_s),
            QRegularExpression(u"^relaydeck: .*\n1\nrelaydeck-sim: .*\n1\n$"_s));

        // The same when another program holds the port, and does the work.
        Program serve(u"relaydeck-cli"_s, {u"--workspace"_s, path(u"w.json"_s), u"serve"_s});
        QVERIFY(serve.waitForOutput(u"online"_s));
        for (const QString &command : {u"status"_s, u"watch"_s})
            VERIFY_CONTAINS(run(u"cli %1 >/dev/full"_s.arg(command)), u"exit 1\n");
        QCOMPARE(run(u"cli watch | true"_s), u"exit 0\n");
    }

    void aScriptRunsToItsEndThoughItsOutputIsLost()
    {
        SimulatorProgram sim(u"k8090"_s);
        VERIFY_CONTAINS(run(u"printf 'on 1\\nstatus\\nwait 50ms\\noff 1' |\n"
                            "cli --type k8090 --port %1 run - >/dev/full"_s.arg(sim.port())),
                        u"exit 1\n");
        QVERIFY(sim.program.waitForOutput(u"relay 1 off"_s));
    }

    void anEmptiedWorkspaceIsDamagedIfItsBackupHasContent()
    {
        QCOMPARE(run(u": >w.json; cli add Bench --type k8090 --port sim; ls"_s),
                 u"exit 0\nw.json\n");
        QCOMPARE(run(u"cli rename 1 Pump; cli rename 2 Fan; grep -o 'Pump\\|Fan' w.json.bak"_s),
                 u"exit 0\nexit 0\nPump\n");
        const QString said = run(u": >w.json; cli add Other --type k8090 --port sim"_s);
        VERIFY_CONTAINS(said, u"damaged: it is empty");
        VERIFY_CONTAINS(said, u"w.json.bak.\nexit 2");
        QCOMPARE(run(u"cp w.json.bak w.json; cli on Pump"_s), u"exit 0\n");
    }

    void aDamagedFileNeverBecomesTheBackup()
    {
        const QString workspace = put(path(u"w.json"_s), "{\"version\": 1, \"boa");
        put(path(u"w.json.bak"_s), "{\"version\": 1}");
        VERIFY_OK(writeWorkspace(workspace, {{u"version"_s, 1}, {u"comment"_s, u"new"_s}}));
        QCOMPARE(contentsOf(path(u"w.json.bak"_s)), "{\"version\": 1}");
    }

    void replacingKeepsTheLinkAndThePermissionsAndSparesDevices()
    {
        const QString real = put(path(u"real"_s), "old");
        const QFile::Permissions own =
            QFile::ReadOwner | QFile::WriteOwner | QFile::ReadUser | QFile::WriteUser;
        QVERIFY(QFile::setPermissions(real, own) && QFile::link(real, path(u"link"_s)));
        VERIFY_OK(replaceFile(path(u"link"_s), "new", Backup::Keep));
        QCOMPARE(contentsOf(real) + contentsOf(path(u"real.bak"_s)), "newold");
        QCOMPARE(QFile::permissions(real), own);
        QCOMPARE(run(u"ls | xargs; mkfifo pipe"_s), u"link real real.bak\n");
        VERIFY_FAILS(replaceFile(path(u"pipe"_s), "new", Backup::None), 2, u"not a regular file");
    }

    void aRunningProgramSavesAsSoonAsItCanAgain()
    {
        Rig rig;
        const QString workspace = path(u"shelf/w.json"_s);
        rig.storeAs(workspace);
        QVERIFY(QDir().mkdir(workspace + u".bak"_s)); // In the backup's way.
        rig.station.store().follow();
        VERIFY_OK(rig.rename(0, u"Pump"_s));
        rig.clock.advance(1s);
        QVERIFY(rig.station.store().hasUnsavedChanges());
        QVERIFY(QDir().rmdir(workspace + u".bak"_s));
        rig.clock.advance(3s);
        QVERIFY(!rig.station.store().trouble() && contentsOf(workspace).contains("Pump"));
    }

    void aSimulatorTakesNoPortWhoseLastClientStillHasItsLockFile()
    {
        PseudoTerminal terminal;
        VERIFY_OK(terminal.open());
        const QString locked = terminal.path();
        QLockFile lock(u"/var/lock/LCK..pts_"_s + locked.section(u'/', -1));
        if (!lock.tryLock(0))
            QSKIP("The folder for lock files cannot be written.");
        VERIFY_OK(terminal.open());
        QVERIFY(terminal.path() != locked);
    }

    void aStaleLockOfAnotherUserIsNamedWithItsCure()
    {
        if (::geteuid() != 0)
            QSKIP("Only root can play two users.");
        Rig rig;
        const QString terminal = rig.host.terminal().path();
        const QString lock =
            put(u"/var/lock/LCK..pts_"_s + terminal.section(u'/', -1), "4194305\nminicom\n");
        const auto removal = qScopeGuard([&lock] { QFile::remove(lock); });
        QVERIFY(QFile::setPermissions(rig.folder.path(), QFile::Permissions::fromInt(0x7755)));
        QVERIFY(QFile::setPermissions(terminal, QFile::Permissions::fromInt(0x6666)));
        QCOMPARE(::seteuid(65534), 0);
        const Outcome outcome = rig.run(u"status"_s);
        QCOMPARE(::seteuid(0), 0);
        VERIFY_FAILS(outcome, 3, u"of user root is stale");
        VERIFY_FAILS(outcome, 3, u"sudo rm "_s + lock);
    }
};

const bool storage = registered<Storage>();

} // namespace relaydeck::test

#include "storage.moc"
