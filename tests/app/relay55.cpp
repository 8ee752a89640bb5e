#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include "tests/support/files.h"
#include <QCryptographicHash>
#include <QDir>
#include <QStandardPaths>

namespace relaydeck::test {

class Relay55 : public QObject
{
    Q_OBJECT

    const QString m_type = u"relay55"_s;
    const Rig::Options m_simple{{u"kind"_s, u"13h"_s}};

private slots:
    void aReadableBoardIsSwitchedWithoutTouchingOthers()
    {
        Rig rig(m_type);
        rig.connect();
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSent(), u"55 01 12 00 00 00 03 6B");
        VERIFY_OK(rig.run(u"off 3,4"_s));
        QCOMPARE(rig.takeSent(), u"55 01 14 00 00 00 0C 76");
        VERIFY_OK(rig.run(u"set 1,2,4,6,8"_s));
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 00 AB 14");
    }

    void aBoardWithoutMasksIsSwitchedOneByOne()
    {
        Rig rig(m_type);
        rig.control(u"fault no-masks"_s);
        VERIFY_OK(rig.run(u"on 3-5"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"3, 4, 5");
    }

    void pollingShowsInputsAndChangesMadeElsewhere()
    {
        Rig rig(m_type, {{u"relays"_s, u"16"_s}, {u"inputs"_s, u"4"_s}});
        rig.connect();
        rig.simulator.receive(hex("55 01 32 00 00 00 10 98"));
        rig.control(u"input 3 on"_s);
        rig.clock.advance(300ms);
        QCOMPARE(rig.events, QStringList({u"relay 16 on unknown"_s, u"input 3 on unknown"_s}));
    }

    void theBoardTimesAPulse()
    {
        Rig rig(m_type);
        rig.connect();
        VERIFY_OK(rig.run(u"pulse 1 20s"_s));
        QVERIFY(rig.takeSent().startsWith(u"55 01 21 00 4E 20 01 E6"));
        QCOMPARE(rig.state().relay(0).countdown()->keeper, Timekeeper::Board);
        rig.clock.advance(20100ms);
        QCOMPARE(rig.events.last(), u"relay 1 off timer");
    }

    void aLostReplyNeitherTogglesNorPulsesTwice()
    {
        Rig rig(m_type);
        rig.control(u"fault lossy"_s);
        VERIFY_OK(rig.runScript(u"repeat 10\ntoggle 3\npulse 4 2s\nend"_s));
        QCOMPARE(rig.switches.filter(u"relay 3"_s).size(), 10);
        QCOMPARE(rig.switches.count(u"relay 4 on"), 10);
    }

    void silenceDoesNotDemoteAReadableBoard()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault silence"_s);
        QVERIFY(rig.waitFor(LinkState::Offline));
        rig.clock.advance(20s);
        QCOMPARE(rig.state().link(), LinkState::Offline);
        rig.control(u"fault none"_s);
        QVERIFY(rig.waitFor(LinkState::Online));
        VERIFY_OK(rig.run(u"on 3"_s));
        QVERIFY(!rig.takeSent().contains(u"55 01 13"));
    }

    void anUnknownStateIsNotOverwritten()
    {
        Rig rig(m_type);
        rig.control(u"fault only-13h"_s);
        for (const char *line : {"on 3", "off 3", "toggle 3", "pulse 3 1s", "on 3 --after 1s"}) {
            const Outcome outcome = rig.run(QString::fromLatin1(line));
            for (const char16_t *words : {u"\"set\"", u"--assume-off", u"--assume-last", u"absent"})
                VERIFY_FAILS(outcome, 4, QStringView(words));
        }
        QCOMPARE(rig.state().link(), LinkState::Unproven);
        rig.clock.advance(20s);
        QCOMPARE(rig.takeSent().remove(u"55 01 10 00 00 00 00 66"_s).trimmed(), u"");

        VERIFY_OK(rig.run(u"set 1,4"_s));
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSent().right(23), u"55 01 13 00 00 00 0D 76");
        QCOMPARE(rig.state().link(), LinkState::Online);
        QCOMPARE(rig.state().relay(2).certainty, Certainty::Assumed);
    }

    void aPinnedBoardIsNeverProbedAndItsPulsesAreTimedByTheComputer()
    {
        Rig rig(m_type, m_simple);
        rig.restart(m_simple, Assumption::AllOff);
        const Reply reply = rig.start(u"pulse 3 10s"_s);
        rig.clock.advance(1s);
        QCOMPARE(rig.state().relay(2).countdown()->keeper, Timekeeper::Computer);
        VERIFY_OK(rig.finish(reply));
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 00 04 6D 55 01 13 00 00 00 00 69");
    }

    void whatWasLastWrittenIsRememberedBetweenRuns()
    {
        Rig rig(m_type, m_simple);
        VERIFY_FAILS(rig.run(u"assume last"_s), 4, u"Nothing is remembered");
        VERIFY_OK(rig.run(u"set 1-4"_s));
        rig.restart(m_simple);
        VERIFY_FAILS(rig.run(u"off 2"_s), 4, u"unknown");
        rig.restart(m_simple, Assumption::LastWritten);
        VERIFY_OK(rig.run(u"off 2"_s));
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 00 0D 76");
    }

    void aStaleStateIsNotOverwrittenEither()
    {
        Rig rig(m_type, m_simple);
        rig.restart(m_simple, Assumption::AllOff);
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.control(u"unplug"_s);
        rig.control(u"replug"_s);
        QVERIFY(rig.waitFor(LinkState::Unproven));
        VERIFY_FAILS(rig.run(u"on 2"_s), 4, u"unknown");
        VERIFY_OK(rig.run(u"all-off"_s));
    }

    void theAddressChangesOnlyAfterPowerUpAndToAFreeOne()
    {
        Rig rig(m_type);
        rig.addSimulated({{addressKey, u"2"_s}});
        VERIFY_FAILS(rig.run(u"config address 245"_s), 2, u"every board");
        VERIFY_FAILS(rig.run(u"config address 7"_s), 1, u"10 s");
        rig.control(u"power-cycle"_s);
        VERIFY_FAILS(rig.run(u"config address 2"_s), 4, u"already has");
        VERIFY_OK(rig.run(u"config address 7"_s));
        QCOMPARE(rig.device().config().options.value(addressKey), u"7");
        rig.takeSent();
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSent(), u"55 07 12 00 00 00 03 71");
    }

    void aForgottenAddressCanBeRead()
    {
        Rig rig(m_type, {{addressKey, u"9"_s}});
        rig.restart();
        QCOMPARE(rig.run(u"do read-address"_s)->table.first().last(), u"9");
    }

    void relaysBeyondTheGivenNumberAreLeftAlone()
    {
        Rig rig(m_type, {{u"relays"_s, u"16"_s}});
        VERIFY_OK(rig.run(u"on 12"_s));
        rig.restart();
        rig.connect();
        VERIFY_OK(rig.run(u"set 1"_s));
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 08 01 72");
        VERIFY_OK(rig.run(u"all-off"_s));
        QVERIFY(rig.simulator.relays().none());
    }

    void aRunningTimerIsNeverRenewed()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.run(u"pulse 3 60s"_s));
        rig.takeSent();
        VERIFY_OK(rig.run(u"pulse 3 1s"_s));
        QVERIFY(!rig.takeSent().contains(u"55 01 21"));
        QCOMPARE(rig.switches.join(u','), u"relay 3 on,relay 3 off");
    }

    void theLateAnswerToARetryIsNotTakenForTheNextWrites()
    {
        Rig rig(m_type, m_simple);
        VERIFY_OK(rig.run(u"set 1"_s));
        const Reply next = rig.start(u"on 2"_s);
        rig.inject(hex("22 01 00 00 00 00 01 24"));
        QVERIFY(!next.isFinished());
        VERIFY_OK(rig.finish(next));
    }

    void lastWrittenOfVersion1IsRemembered()
    {
        Rig rig(m_type, m_simple);
        const QString folder =
            QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + u"/last-written/"_s;
        const QByteArray name = QCryptographicHash::hash("relay55\n" + rig.port().toUtf8() + "\n1",
                                                         QCryptographicHash::Sha256)
                                    .toHex()
                                    .left(16);
        QVERIFY(QDir().mkpath(folder));
        put(folder + QLatin1StringView(name) + u".json"_s,
            sample(u"last-written-1.json"_s).toUtf8());
        VERIFY_OK(rig.runScript(u"assume last\non 2"_s));
        QCOMPARE(rig.takeSent(), u"55 01 13 00 00 00 83 EC");
    }

    void aRawFrameMakesWhatWasAssumedStale()
    {
        Rig rig(m_type, m_simple);
        VERIFY_OK(rig.run(u"set 1"_s));
        VERIFY_OK(rig.run(u"send 55 F5 33 00 00 00 00 --yes"_s));
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
    }
};

const bool relay55Board = registered<Relay55>();

} // namespace relaydeck::test

#include "relay55.moc"
