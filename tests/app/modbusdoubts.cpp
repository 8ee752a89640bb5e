#include "tests/app/playedboard.h"

namespace relaydeck::test {

class ModbusDoubts : public QObject
{
    Q_OBJECT

    const QByteArray m_coils = "01 01 00 00 00 08";
    const QByteArray m_first = "01 04 00 01 00 01";
    const QByteArray m_second = "01 04 00 09 00 01";
    const QByteArray m_gauges = "registers=input 1; input 9";

    PlayedBoard::Answers sensor() const
    {
        return {{m_first, "01 04 02 00 01"}, {m_second, "01 04 02 00 09"}};
    }
    static Outcome addNeighbour(PlayedBoard &board, const QByteArray &options)
    {
        return board.station.store().apply(edit::AddBoard{
            {u"Other"_s, u"modbus"_s, board.stored().port, PlayedBoard::optionsOf(options)}});
    }

private slots:
    void aLostReadCostsOneReadOfAnotherKind()
    {
        PlayedBoard board(m_gauges, sensor());
        VERIFY_OK(board.read());
        for (int round = 0; round < 3; ++round) {
            board.firstAnswers[m_first] = {""};
            VERIFY_OK(board.run("status"));
            QCOMPARE(board.takeAsked(),
                     QByteArrayList({m_first, m_first, "01 02 00 00 00 01", m_second}).join(", "));
        }
    }

    void aUnitThatIgnoresOtherTablesIsAskedInAnotherSize()
    {
        PlayedBoard board(m_gauges, sensor());
        for (const char *table : {"01", "02", "03"})
            board.answers[QByteArray("01 ") + table + " 00 00 00 01"] = "";
        board.answers["01 04 00 09 00 02"] = "01 04 04 00 09 00 00";
        VERIFY_OK(board.read());
        board.firstAnswers[m_first] = {""};
        const Instant start = board.clock.now();
        VERIFY_OK(board.run("status"));
        VERIFY_CONTAINS(QString::fromLatin1(board.takeAsked()),
                        u"01 04 00 09 00 02, 01 04 00 09 00 01");
        QVERIFY(board.clock.now() - start < 3s);
    }

    void aUnitThatIgnoresAllExtraReadsIsTrustedAfterFiveSecondsOfSilence()
    {
        PlayedBoard board(m_gauges, sensor());
        for (const char *extra : {"01 01 00 00 00 01", "01 02 00 00 00 01", "01 03 00 00 00 01",
                                  "01 04 00 01 00 02", "01 04 00 09 00 02"})
            board.answers[extra] = "";
        VERIFY_OK(board.read());
        board.firstAnswers[m_first] = {""};
        board.answers[m_second] = "01 04 02 00 0A";
        const Channel &gauge = board.state().channel({ChannelKind::AnalogInput, 1});
        QVERIFY(board.clock.advanceUntil([&gauge] { return gauge.value == 10; }));
        const Millis silence = board.times.last() - board.times.at(board.times.size() - 2);
        // One more extra read and its timeout come first.
        QVERIFY2(silence >= 6s && silence < 7s, qPrintable(QString::number(silence.count())));
    }

    void aLateAnswerIsNotCalledSilence()
    {
        const QByteArray off = "01 05 00 00 00 00";
        PlayedBoard board("", {{m_coils, "01 01 01 00"}});
        VERIFY_OK(board.read());
        board.answers.clear();
        board.firstAnswers[m_coils] = {off};
        VERIFY_FAILS(board.run("off 1"), 3, u"give it a longer timeout");
    }

    void aSlowAnswerIsFollowedBySilenceOnlyOnASharedLine()
    {
        PlayedBoard board("poll=1h",
                          {{m_coils, "01 01 01 00"}, {"02 01 00 00 00 08", "02 01 01 00"}});
        const auto pauseAfterAnAnswerIn = [&board](Millis latency) {
            board.latency = latency;
            const Outcome outcome = board.run("off Bench/1");
            const Millis last = board.times.last() - board.times.at(board.times.size() - 2);
            return outcome ? last - latency : -1ms;
        };
        QCOMPARE(pauseAfterAnAnswerIn(500ms) / 100ms, 0);
        VERIFY_OK(addNeighbour(board, "address=2&poll=1h"));
        VERIFY_OK(board.run("off Other/1"));
        QCOMPARE(pauseAfterAnAnswerIn(400ms) / 100ms, 0);
        QCOMPARE(pauseAfterAnAnswerIn(500ms) / 100ms, 5);
    }

    void aNeighboursAnswerIsNeitherTakenNorBlamedOnTheUnit()
    {
        PlayedBoard board("", {{m_coils, "01 01 01 00"}, {"02 01 00 00 00 08", "01 01 01 FF"}});
        VERIFY_OK(board.read());
        VERIFY_OK(addNeighbour(board, "address=2"));
        VERIFY_FAILS(board.run("status --board Other"), 3,
                     u"No answer from a Modbus board with unit 2");
        QCOMPARE(board.state().relaysOn().toText(), u"none");
    }

    void aBoardInTheOtherFramingSendsNothingToASharedServer()
    {
        PlayedBoard board("", {{m_coils, "01 01 01 00"}});
        board.isRemote = true;
        VERIFY_OK(board.read());
        VERIFY_OK(addNeighbour(board, "address=2&framing=tcp"));
        VERIFY_FAILS(board.run("on Other/1"), 3, u"has the other framing");
        QCOMPARE(board.asked.count(m_coils), board.asked.size());
    }
};

const bool modbusDoubts = registered<ModbusDoubts>();

} // namespace relaydeck::test

#include "modbusdoubts.moc"
