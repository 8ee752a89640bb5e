// What release 0.1 stored and answered, as its own programs wrote it to tests/samples/release-0.1.
// Users' files and scripts rest on this, so these tests use only the real programs and never
// change.

#include "tests/support/released.h"

namespace relaydeck::test {

class FirstRelease : public QObject
{
    Q_OBJECT

    std::optional<ReleasedFiles> m_files;

    QString shell(const QString &script) const { return m_files->shell(script); }

private slots:
    void init() { m_files.emplace(u"release-0.1"_s); }

    void eachVerbKeepsItsExitCodeAndItsKeys() { m_files->verifyAnswers(); }

    void theWorkspaceLosesNothingInASave() { m_files->verifyASaveLosesNothing(); }

    void theHistoryReadsWholeAndGoesOn()
    {
        const QString events = sample(u"release-0.1/history.csv"_s);
        QCOMPARE(shell(u"cli history --csv"_s), events);
        QCOMPARE(shell(u"cli on Pump"_s), u"");
        QVERIFY(shell(u"cli history --csv"_s).startsWith(events));
        QCOMPARE(shell(u"cli history --csv --board Bench"_s).count(u"Pump,on,command-line"), 2);
        QCOMPARE(shell(u"cli history --use"_s).count(u"Pump"), 1);
    }

    void theCaptureReadsWhole()
    {
        const QString frames = shell(u"cli decode capture.log"_s);
        QCOMPARE(frames.count(u'\n'), 17);
        VERIFY_CONTAINS(frames, u"received  04 71 00 10 06 75 0F");
    }

    void theLastWrittenStateIsStillAssumed()
    {
        SimulatorProgram sim(u"relay55"_s, {u"--fault"_s, u"only-13h"_s});
        QCOMPARE(shell(u"export XDG_DATA_HOME=$PWD; mkdir relaydeck; mv last-written relaydeck\n"
                       "ln -s %1 port\n"
                       "cli --type relay55 --port port --option kind=13h on 7 --assume-last"_s.arg(
                           sim.port())),
                 u"");
        QVERIFY(sim.program.waitForOutput(u"relay 2 on\nrelay 5 on\nrelay 7 on"_s));
    }
};

const bool firstRelease = registered<FirstRelease>();

} // namespace relaydeck::test

#include "firstrelease.moc"
