#include "tests/support/rig.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

class Modbus : public QObject
{
    Q_OBJECT

    const QString m_type = u"modbus"_s;
    const QString m_readCoils = u"01 01 00 00 00 08 3D CC"_s;

    static Rig::Options model(const char *name, Rig::Options options = {})
    {
        options.insert(u"model"_s, QString::fromLatin1(name));
        return options;
    }

private slots:
    void connectingOnlyReads_data()
    {
        QTest::addColumn<Rig::Options>("options");
        for (const char *name : {"generic", "waveshare", "waveshare-analog-in",
                                 "waveshare-analog-out", "eletechsup", "lc"})
            QTest::newRow(name) << model(name);
    }
    void connectingOnlyReads()
    {
        QFETCH(Rig::Options, options);
        Rig rig(m_type, options);
        VERIFY_OK(rig.run(u"status"_s));
        rig.clock.advance(3s);
        const QByteArray sent = QByteArray::fromHex(rig.takeSent().toLatin1());
        QVERIFY(sent.size() >= 24);
        for (qsizetype at = 0; at < sent.size(); at += 8)
            QVERIFY(byteAt(sent, at) != 0 && byteAt(sent, at + 1) <= 4);
        for (const ChannelId id : rig.state().channelIds())
            QCOMPARE(rig.state().channel(id).certainty, Certainty::Confirmed);
    }

    void everyWriteIsReadBack()
    {
        Rig rig(m_type);
        rig.connect();
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSent(), u"01 05 00 02 FF 00 2D FA "_s + m_readCoils);
        VERIFY_OK(rig.run(u"toggle 3"_s));
        QCOMPARE(rig.takeSent(), u"%1 01 05 00 02 00 00 6C 0A %1"_s.arg(m_readCoils));
        QCOMPARE(rig.events.join(u','), u"relay 3 on user,relay 3 off user");
    }

    void anEchoIsNoSuccess()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault echo"_s);
        rig.control(u"fault lost-request"_s);
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.takeSent().count(u"01 05 00 02 FF 00 2D FA"), 2);
        rig.control(u"fault silence"_s);
        VERIFY_FAILS(rig.run(u"on 4"_s), 3, u"only echoes");
        QCOMPARE(rig.switches, {u"relay 3 on"_s});
    }

    void anAcknowledgedWriteThatDoesNothingFails()
    {
        Rig rig(m_type);
        rig.control(u"fault ignores-writes"_s);
        VERIFY_FAILS(rig.run(u"on 3"_s), 1, u"relay 3 does not read back as on");
        QCOMPARE(rig.state().link(), LinkState::Online);
    }

    void anExceptionIsAnAnswerInWords()
    {
        Rig rig(m_type);
        rig.restart({{u"first-coil"_s, u"100"_s}});
        VERIFY_FAILS(rig.run(u"status"_s), 1, u"no such address (exception 2)");
        QCOMPARE(rig.state().link(), LinkState::Online);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Unknown);
        VERIFY_CONTAINS(rig.state().notices().values().join(u' '), u"no such address");
        VERIFY_FAILS(rig.run(u"on 1"_s), 1, u"no such address");
        QVERIFY(!rig.takeSent().contains(u"01 05 00 64"));
    }

    void aBusyBoardsRelaysAreNotShownAsKnown()
    {
        Rig rig(m_type);
        rig.connect();
        rig.control(u"fault busy"_s);
        rig.clock.advance(2s);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Stale);
        rig.control(u"fault none"_s);
        rig.clock.advance(2s);
        QCOMPARE(rig.state().relay(0).certainty, Certainty::Confirmed);
        QVERIFY(rig.state().notices().isEmpty());
        rig.control(u"fault dead-behind-gateway"_s);
        VERIFY_FAILS(rig.run(u"status"_s), 3, u"the gateway got no answer");
    }

    void inputsAreReadAtTheirOwnAddressAndGoStaleWhenRefused()
    {
        Rig rig(m_type,
                {{u"relays"_s, u"4"_s}, {u"inputs"_s, u"4"_s}, {u"first-input"_s, u"16"_s}});
        VERIFY_OK(rig.run(u"status"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"01 02 00 10 00 04");
        QCOMPARE(rig.state().channel(ChannelId::input(0)).certainty, Certainty::Confirmed);
        rig.control(u"fault busy"_s);
        rig.clock.advance(5s);
        QCOMPARE(rig.state().link(), LinkState::Online);
        QCOMPARE(rig.state().channel(ChannelId::input(0)).certainty, Certainty::Stale);
    }

    void theGapFollowsTheLastByteHeard()
    {
        for (const auto &[name, gap] : {std::pair("generic", 4ms), std::pair("eletechsup", 50ms)}) {
            Rig rig(m_type, model(name));
            rig.connect();
            Instant heard;
            Millis shortest = 1h;
            connect(&rig.device().link(), &Link::traffic, this, [&](Direction direction) {
                if (direction == Direction::FromBoard)
                    heard = rig.clock.now();
                else
                    shortest = std::min(shortest, rig.clock.now() - heard);
            });
            VERIFY_OK(rig.run(u"on 1-4"_s));
            QVERIFY(shortest >= gap && shortest <= gap + 1ms);
        }
    }

    void aLateAnswerIsNotTakenForAnotherRegister()
    {
        Rig rig(m_type, {{u"registers"_s, u"input 1; input 9"_s}});
        rig.control(u"analog 1 111"_s);
        rig.control(u"analog 2 999"_s);
        rig.connect();
        rig.simulator.setLatency(100ms);
        rig.control(u"fault late-reply"_s);
        VERIFY_OK(rig.run(u"status"_s));
        rig.clock.advance(3s);
        QCOMPARE(rig.events, QStringList());
    }

    void aBoardThatReadsOnlyWholeBytesOrSingleRegistersIsRead()
    {
        Rig coils(m_type, {{u"relays"_s, u"4"_s}});
        coils.control(u"fault whole-bytes"_s);
        coils.connect();
        VERIFY_OK(coils.run(u"on 3"_s));
        QCOMPARE(coils.takeSent(), u"01 05 00 02 FF 00 2D FA "_s + m_readCoils);
        Rig registers(m_type, model("eletechsup"));
        registers.control(u"fault single-reads"_s);
        VERIFY_OK(registers.run(u"on 2,8"_s));
        QCOMPARE(registers.state().relaysOn().toText(), u"2, 8");
    }

    void theBoardTimesAPulseOnlyWhereThatIsSafe()
    {
        Rig waveshare(m_type, model("waveshare"));
        waveshare.connect();
        VERIFY_OK(waveshare.run(u"pulse 2 800ms"_s));
        QCOMPARE(waveshare.takeSent(), u"01 05 02 01 00 08 9C 74 "_s + m_readCoils);
        QCOMPARE(waveshare.state().relay(1).countdown()->keeper, Timekeeper::Board);
        waveshare.clock.advance(1s);
        QCOMPARE(waveshare.events.last(), u"relay 2 off timer");

        Rig lc(m_type, model("lc"));
        lc.connect();
        VERIFY_OK(lc.run(u"pulse 1 2s"_s));
        VERIFY_CONTAINS(lc.takeSent(), u"FF 10 00 03 00 02 04 00 04 00 14 C5 9F");

        Rig eletechsup(m_type, model("eletechsup"));
        eletechsup.connect();
        VERIFY_OK(eletechsup.run(u"pulse 2 10s"_s));
        QCOMPARE(eletechsup.takeSent().remove(u"01 03 00 01 00 08 15 CC"_s).simplified(),
                 u"01 06 00 02 01 00 29 9A 01 06 00 02 02 00 29 6A");
    }

    void aLostFrameNeitherDropsNorDoublesAPulse()
    {
        for (const auto &[fault, sends] :
             {std::pair(u"lost-request"_s, 2), std::pair(u"lost-reply"_s, 1)}) {
            Rig rig(m_type, model("waveshare"));
            rig.connect();
            rig.control(u"fault "_s + fault);
            VERIFY_OK(rig.run(u"pulse 2 5s"_s));
            rig.clock.advance(10s);
            QCOMPARE(rig.takeSent().count(u"01 05 02 01"), sends);
            QCOMPARE(rig.switches.join(u','), u"relay 2 on,relay 2 off");
        }
    }

    void allOffIsOneFrameAndSetLeavesUndeclaredRelaysAlone()
    {
        Rig rig(m_type, model("waveshare"));
        VERIFY_OK(rig.run(u"on 1,7"_s));
        rig.restart(model("waveshare", {{u"relays"_s, u"4"_s}}));
        VERIFY_OK(rig.run(u"off all"_s));
        QCOMPARE(rig.simulator.relays().toText(), u"7");
        rig.takeSent();
        VERIFY_OK(rig.run(u"all-off"_s));
        QVERIFY(rig.takeSent().startsWith(u"01 05 00 FF 00 00 FD FA 01 01"));
        QCOMPARE(rig.simulator.relays().toText(), u"none");
    }

    void theCoilOrderIsLearnedFromTheFirstRelayThatMoves_data()
    {
        QTest::addColumn<QString>("order");
        QTest::newRow("standard") << "standard";
        QTest::newRow("reversed") << "reversed";
    }
    void theCoilOrderIsLearnedFromTheFirstRelayThatMoves()
    {
        QFETCH(QString, order);
        const Rig::Options large = model("waveshare", {{u"relays"_s, u"32"_s}});
        Rig rig(m_type, large);
        if (order == u"reversed")
            rig.control(u"fault reversed-coils"_s);
        rig.simulator.receive(hex("01 05 00 0B FF 00 FD F8"));
        rig.clock.advance(1s);
        rig.connect();
        QCOMPARE(rig.state().relaysWhere(std::not_fn(&Channel::isKnown)).toText(), u"12, 20");
        VERIFY_FAILS(rig.run(u"toggle 12"_s), 4,
                     u"unknown, so it cannot be toggled: switch it on or off.");
        VERIFY_FAILS(rig.run(u"off 20"_s), 1, u"order of its coils");
        VERIFY_OK(rig.run(u"on 3"_s));
        QCOMPARE(rig.state().relaysOn().toText(), u"3, 12");
        QCOMPARE(rig.state().relay(19).certainty, Certainty::Confirmed);
        QCOMPARE(rig.station.store().current().config().boards.first().config.options.value(
                     u"coil-order"_s),
                 order);
    }

    void aRelayThatFollowsItsInputFailsAllOffInWords()
    {
        Rig rig(m_type, model("waveshare", {{u"inputs"_s, u"8"_s}}));
        rig.connect();
        VERIFY_FAILS(rig.run(u"config input.2.mode toggle"_s), 2, u"--yes");
        VERIFY_OK(rig.run(u"config input.2.mode toggle --yes"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"01 06 10 01 00 02 5D 0B");
        VERIFY_OK(rig.run(u"config input.1.mode follow --yes"_s));
        rig.control(u"input 1 on"_s);
        rig.restart(model("waveshare", {{u"inputs"_s, u"8"_s}}));
        VERIFY_OK(rig.run(u"on 5"_s));
        QCOMPARE(rig.state().relay(0).caption, u"follows the input");
        VERIFY_FAILS(rig.run(u"all-off"_s), 1, u"It follows its input");
        QCOMPARE(rig.simulator.relays().toText(), u"1");
    }

    void anIgnoredOffFailsWhileTheCoilOrderIsUnknown()
    {
        Rig rig(m_type, model("waveshare", {{u"relays"_s, u"16"_s}, {u"inputs"_s, u"8"_s}}));
        VERIFY_OK(rig.run(u"config input.1.mode follow --yes"_s));
        rig.control(u"input 1 on"_s);
        rig.use({.interlocks = {{u"Blind"_s, u"1,2"_s}}});
        for (const QString &line : {u"off 1"_s, u"all-off"_s, u"on 2"_s})
            VERIFY_FAILS(rig.run(line), 1, u"does not read back as off");
        QCOMPARE(rig.switches, {u"relay 1 on"_s});
    }

    void anotherModelsRegistersAreNotWrittenAsRelays()
    {
        Rig rig(m_type, model("waveshare-analog-out"));
        rig.restart(model("eletechsup"));
        VERIFY_FAILS(rig.run(u"all-off"_s), 1, u"no such address");
        QCOMPARE(rig.switches, QStringList());
        VERIFY_OK(rig.finish(rig.station.stop(rig.station.activities().list().value(0).id, {})));
        rig.restart(model("eletechsup", {{u"relays"_s, u"4"_s}}));
        VERIFY_FAILS(rig.run(u"on 1"_s), 1, u"neither on nor off");
        VERIFY_FAILS(rig.run(u"all-off"_s), 1, u"neither on nor off");
        QCOMPARE(rig.switches.size(), 1);
    }

    void aReadThatAloneGoesUnansweredIsNamed()
    {
        Rig rig(m_type, model("eletechsup"));
        rig.restart(model("eletechsup", {{u"inputs"_s, u"8"_s}}));
        VERIFY_FAILS(rig.run(u"status"_s), 1, u"not when its inputs are read");
        VERIFY_OK(rig.run(u"on 1"_s));
    }

    void aShortPulseThatDoesNotStartIsTriedAgain()
    {
        Rig rig(m_type, model("waveshare"));
        rig.control(u"fault ignores-writes"_s);
        VERIFY_FAILS(rig.run(u"pulse 1 500ms"_s), 1, u"does not read back as on. ");
        QCOMPARE(rig.takeSent().count(u"01 05 02 00 00 05"), 3);
    }

    void anOffThatAForeignTimerIgnoresIsReported()
    {
        Rig rig(m_type, model("eletechsup"));
        VERIFY_OK(rig.run(u"send 01 06 00 02 06 0A --yes"_s));
        VERIFY_FAILS(rig.run(u"off 2"_s), 1, u"ignores every off");
    }

    void theUnitAndTheSpeedAreSettings()
    {
        Rig rig(m_type, model("waveshare"));
        rig.addSimulated({{addressKey, u"2"_s}});
        rig.connect();
        VERIFY_FAILS(rig.run(u"config address 2"_s), 4, u"already has unit 2");
        VERIFY_OK(rig.run(u"config address 7"_s));
        VERIFY_OK(rig.run(u"config speed 115200"_s));
        const Rig::Options stored =
            rig.station.store().current().config().boards.first().config.options;
        QCOMPARE(stored.value(addressKey), u"7");
        QCOMPARE(stored.value(baudKey), u"115200");
        rig.restart(stored);
        VERIFY_OK(rig.run(u"on 1"_s));
        QCOMPARE(rig.switches, {u": relay 1 on"_s});
    }

    void anLcBoardGetsItsUnitOnlyWhenItIsAlone()
    {
        Rig rig(m_type, model("lc"));
        rig.connect();
        VERIFY_OK(rig.run(u"config address 1 --yes"_s));
        VERIFY_CONTAINS(rig.takeSent(), u"00 10 00 00 00 01 02 00 01 6A 00");
        const Rig::Options outputs = model("waveshare-analog-out", {{addressKey, u"2"_s}});
        rig.addSimulated(outputs);
        VERIFY_OK(rig.addBoard(u"Valves"_s, outputs));
        VERIFY_OK(rig.run(u"status"_s));
        VERIFY_FAILS(rig.run(u"config address 9 --yes --board Bench"_s), 4, u"connect it alone");
        QCOMPARE(rig.switches, QStringList());
    }

    void anLcBoardsGreetingHasItReadAtOnce()
    {
        Rig rig(m_type, model("lc"));
        VERIFY_OK(rig.run(u"on 1"_s));
        rig.control(u"power-cycle"_s);
        rig.clock.advance(50ms);
        QCOMPARE(rig.state().relaysOn().toText(), u"none");
    }

    void aDeadUnitHoldsUpNoNeighbour()
    {
        Rig rig(m_type);
        VERIFY_OK(rig.addBoard(u"Gone"_s, {{addressKey, u"9"_s}}));
        VERIFY_FAILS(rig.run(u"status --board Gone"_s), 3,
                     u"No answer from a Modbus board with unit 9");
        for (int round = 0; round < 20; ++round) {
            const Instant start = rig.clock.now();
            VERIFY_OK(rig.run(u"on Bench/1"_s));
            QVERIFY(rig.clock.now() - start < 1s);
            rig.clock.advance(130ms);
        }
    }

    void aScanSuggestsEachDialectByReadsAlone()
    {
        Rig rig(m_type, model("waveshare", {{u"inputs"_s, u"8"_s}}));
        int unit = 10;
        for (const char *name :
             {"generic", "waveshare-analog-in", "waveshare-analog-out", "eletechsup"})
            rig.addSimulated(model(name, {{addressKey, QString::number(unit++)}}));
        rig.addSimulated(model("lc"));
        rig.addSimulated({{addressKey, u"200"_s}, {u"registers"_s, u"input 1"_s}});
        const std::unique_ptr<Scan> scan =
            std::move(*rig.scan({.type = m_type, .port = rig.port()}));
        VERIFY_OK(rig.finish(scan->start()));
        QStringList found;
        for (const ScanFinding &finding : scan->findings())
            found.append(finding.options.values().join(u' '));
        QCOMPARE(found.join(u','), u"1 8 waveshare,255 lc,10,11 waveshare-analog-in,12 "
                                   u"waveshare-analog-out,13 eletechsup,200");
        VERIFY_CONTAINS(scan->findings().last().detail, u"perhaps a sensor");
        const QByteArray sent = QByteArray::fromHex(rig.takeSent().toLatin1());
        for (qsizetype at = 0; at < sent.size(); at += 8)
            QVERIFY(byteAt(sent, at) != 0 && byteAt(sent, at + 1) <= 4);
    }

    void optionsThatCannotBeAreRefused()
    {
        Rig rig;
        const auto add = [&](const Rig::Options &options) {
            return rig.add({u"New"_s, m_type, u"/dev/null"_s, options});
        };
        VERIFY_FAILS(add({{addressKey, u"0"_s}}), 2, u"1 to 255");
        VERIFY_FAILS(add(model("waveshare-analog-out")), 2, u"Choose the variant");
        VERIFY_FAILS(add(model("lc", {{u"registers"_s, u"input 1"_s}})), 2, u"does not apply");
        VERIFY_FAILS(add(model("lc", {{u"parity"_s, u"even"_s}})), 2, u"no parity");
        VERIFY_FAILS(add({{u"first-coil"_s, u"65530"_s}}), 2, u"last address");
        VERIFY_FAILS(add({{u"relays"_s, u"0"_s}}), 2, u"a relay, an input or a register");
    }
};

const bool modbus = registered<Modbus>();

} // namespace
} // namespace relaydeck::test

#include "modbus.moc"
