#include "app/boards/registry.h"
#include "tests/app/playedboard.h"

namespace relaydeck::test {

class SerialDriving : public QObject
{
    Q_OBJECT

    /// In `keys`, a backtick stands for a double quote.
    struct Card : PlayedBoard {
        Card(const QByteArray &keys, const Answers &given, const QByteArray &options = {})
            : PlayedBoard(
                  options
                      + QByteArray("device={`version`: 1, `type`: `serial`, `name`: `Card`, "
                                   "`relays`: 3, "
                                   + keys + '}')
                            .replace('`', '"'),
                  given, u"serial"_s)
        {
        }
        QString on() { return state().relaysOn().toText(); }
        bool becomes(LinkState link)
        {
            return clock.advanceUntil([&] { return state().link() == link; });
        }
    };

    const QByteArray m_silent = "`on`: `A1 {n}`, `off`: `A0 {n}`";
    const QByteArray m_answering = "`on`: `A1 {n} > 06`, `off`: `A0 {n} > 06`";
    const QByteArray m_read = ", `read`: `B0 > B1 {mask}`";

private slots:
    void aWholeMaskIsMadeFromAFreshReading()
    {
        Card card("`set`: `A0 {mask}`" + m_read, {{"B0", "B1 06"}});
        VERIFY_OK(card.read());
        card.answers["B0"] = "B1 04";
        card.effects = {{"A0 05", {{"B0", "B1 05"}}}, {"A0 02", {{"B0", "B1 02"}}}};
        VERIFY_OK(card.run("on 1"));
        QCOMPARE(card.takeAsked(), "B0, B0, A0 05, B0");
        card.answers["B0"] = "B1 03";
        VERIFY_OK(card.run("off 1"));
        QCOMPARE(card.takeAsked(), "B0, B0, A0 02, B0");

        card.answers.clear();
        VERIFY_FAILS(card.run("on 3"), 3, u"does not answer B0");
        QCOMPARE(card.takeAsked(), "B0, B0, B0");
        VERIFY_FAILS(card.run("all-off"), 3, u"does not answer");
        QVERIFY(card.asked.contains("A0 00"));
    }

    void noMaskIsMadeFromWhatMayBeAnEcho()
    {
        Card card("`set`: `A0 {mask}`, `read`: `05 > {mask}`", {{"05", "05"}});
        VERIFY_FAILS(card.run("on 2"), 4, u"switch them all at once");
        QCOMPARE(card.asked.count("05"), card.asked.size());
        VERIFY_CONTAINS(card.notices(), u"as on a line that echoes");
        card.effects["A0 00"] = {{"05", "00"}};
        VERIFY_OK(card.run("all-off"));
        QCOMPARE(card.notices(), u"");
    }

    void aGreetingShowsThatAReplyLikeItsRequestIsNoEcho()
    {
        Card card(m_silent + ", `hello`: `B0 > B1`, `read`: `05 > {mask}`",
                  {{"B0", "B1"}, {"05", "00"}});
        VERIFY_OK(card.read());
        card.answers["05"] = "05";
        card.clock.advance(1500ms);
        QCOMPARE(card.on(), u"1, 3");
        QVERIFY(card.state().relay(0).isKnown());
    }

    void aChangeCountsOnlyIfItIsReadTwice()
    {
        Card card(m_silent + m_read, {{"B0", "B1 00"}});
        card.firstAnswers["B0"] = {"B1 07"};
        VERIFY_OK(card.read());
        QCOMPARE(card.on(), u"none");
        for (int round = 0; round < 2; ++round) {
            card.firstAnswers["B0"] = {"B1 01"};
            VERIFY_OK(card.read());
            QCOMPARE(card.on(), u"none");
        }
        card.answers["B0"] = "B1 02";
        card.clock.advance(1500ms);
        QCOMPARE(card.on(), u"2");
        card.asked.clear();
        card.clock.advance(1s);
        QCOMPARE(card.takeAsked(), "B0");
        card.firstAnswers["B0"] = {"B1 01", "B1 04", "B1 01", "B1 04"};
        VERIFY_FAILS(card.read(), 3, u"another answer each time");
    }

    void relaysThatAreReadSinglyTakeTurns()
    {
        Card card(m_silent + ", `read`: `B0 {n} > {state}`",
                  {{"B0 01", "01"}, {"B0 02", "00"}, {"B0 03", "00"}});
        VERIFY_OK(card.read());
        card.answers["B0 03"] = "01";
        card.clock.advance(1s);
        QCOMPARE(card.on(), u"1, 3");
        QVERIFY(card.asked.contains("B0 01") && card.asked.contains("B0 02"));
        QVERIFY(card.asked.size() <= 5);
        card.answers.remove("B0 02");
        VERIFY_FAILS(card.read(), 3, u"does not answer B0 02");
    }

    void aWrongAnswerToAQueryIsNotTheBoard_data()
    {
        QTest::addColumn<QString>("words");
        QTest::newRow("15 00") << "answers 15 00 to B0, but its device file expects one like B1 00";
        QTest::newRow("B1 00 00") << "answers B1 00 00 to B0";
        QTest::newRow("B0") << "echo";
    }

    void aWrongAnswerToAQueryIsNotTheBoard()
    {
        QFETCH(QString, words);
        for (const char *query : {", `read`: `B0 > B1 {mask}`", ", `hello`: `B0 > B1 00`"}) {
            Card card(m_silent + query, {{"B0", QTest::currentDataTag()}});
            VERIFY_FAILS(card.run("on 1"), 3, words);
            QVERIFY(!card.asked.contains("A1 01"));
        }
    }

    void aReplyHasUpTo256Bytes()
    {
        Card card(m_silent + ", `hello`: `B0 > * 0A`",
                  {{"B0", QByteArray("20").repeated(255) + "0A"}});
        VERIFY_OK(card.read());
        card.answers["B0"].prepend("20");
        VERIFY_FAILS(card.read(), 3, u"expects one like");
    }

    void aBoardThatOnlyGreetsIsWatchedByItsGreeting()
    {
        Card card(m_silent + ", `hello`: `B0 > B1`", {{"B0", "B1"}});
        VERIFY_OK(card.read());
        QCOMPARE(card.state().link(), LinkState::Online);
        VERIFY_CONTAINS(card.notices(), u"cannot be read");
        card.answers.clear();
        QVERIFY(card.becomes(LinkState::Offline));
        card.answers["B0"] = "B1";
        QVERIFY(card.becomes(LinkState::Online));
    }

    void aBoardThatCannotBeReadIsProvenByAReplyToAWrite()
    {
        Card mute(m_silent, {});
        VERIFY_OK(mute.run("on 1"));
        mute.clock.advance(3s);
        QCOMPARE(mute.takeAsked(), "A1 01");
        QCOMPARE(mute.state().link(), LinkState::Unproven);

        Card card(m_answering, {{"A1 01", "06"}, {"A0 01", "15"}});
        VERIFY_OK(card.run("on 1"));
        QCOMPARE(card.state().link(), LinkState::Online);
        QCOMPARE(card.state().relay(0).certainty, Certainty::Assumed);
        VERIFY_FAILS(card.run("off 1"), 1, u"Relay 1 may have switched");
        QVERIFY(!card.state().relay(0).isKnown());
    }

    void anOddReplyEndsTheOnsButNotTheOffs()
    {
        Card card(m_answering,
                  {{"A1 01", "15"}, {"A0 01", "15"}, {"A0 02", "06"}, {"A0 03", "06"}});
        VERIFY_FAILS(card.run("on 1,2"), 1, u"answers 15");
        QCOMPARE(card.takeAsked(), "A1 01, A1 01, A1 01");
        VERIFY_FAILS(card.run("off 1-3"), 1, u"answers 15");
        QCOMPARE(card.takeAsked(), "A0 01, A0 01, A0 01, A0 02, A0 03");
        card.answers.clear();
        VERIFY_FAILS(card.run("off 2,3"), 3, u"does not answer");
        QVERIFY(!card.asked.contains("A0 03"));
    }

    void theFrameForAllOffIsForAllOffAlone()
    {
        Card card(m_silent + m_read + ", `all-off`: `AF`", {{"B0", "B1 00"}});
        VERIFY_OK(card.read());
        VERIFY_OK(card.run("off 1-3"));
        QCOMPARE(card.takeAsked(), "A0 01, A0 02, A0 03, B0");
        card.answers["B0"] = "B1 02";
        card.effects["A0 02"] = {{"B0", "B1 00"}};
        VERIFY_OK(card.run("all-off"));
        QCOMPARE(card.takeAsked(), "AF, B0, B0, A0 02, B0");
        VERIFY_FAILS(card.run("on 1"), 1, u"its device file is the right one");
    }

    void anOffStopsTheOnsThatHaveNotGoneOut()
    {
        Card card(m_silent + ", `gap`: `200 ms`", {});
        const Reply on = card.start("on 1-3");
        QVERIFY(card.clock.advanceUntil([&card] { return !card.asked.isEmpty(); }));
        VERIFY_OK(card.run("all-off"));
        QVERIFY(!card.finish(on));
        QCOMPARE(card.takeAsked(), "A1 01, A0 01, A0 02, A0 03");
    }

    void theFileSetsTheLineAndItsTimes()
    {
        Card card(m_silent + m_read + ", `line`: `2400 8E2`, `gap`: `300 ms`, `timeout`: `2 s`",
                  {{"B0", "B1 00"}});
        card.latency = 1900ms;
        VERIFY_OK(card.run("off 1,2"));
        QCOMPARE(card.asked.first(5).join(", "), "B0, B0, A0 01, A0 02, B0");
        QVERIFY(card.times[3] - card.times[2] >= 300ms);
        QCOMPARE(card.baud, 2400);
        QCOMPARE(card.parity, Parity::Even);
        QCOMPARE(card.stopBits, 2);
    }

    void aVariantHasAllThatItDoesNotChange()
    {
        Card card(m_silent + m_read
                      + ", `gap`: `300 ms`, `timeout`: `2 s`, `variants`: [{`sizes`: [3], `off`: "
                        "`A2 {n}`}]",
                  {{"B0", "B1 00"}});
        card.latency = 1900ms;
        VERIFY_OK(card.run("off 1,2"));
        QCOMPARE(card.asked.first(5).join(", "), "B0, B0, A2 01, A2 02, B0");
        QVERIFY(card.times[3] - card.times[2] >= 300ms);
    }

    void aLateReplyHasTimeToPassBeforeTheNextTry()
    {
        Card card(m_silent + m_read, {});
        VERIFY_FAILS(card.read(), 3, u"does not answer");
        QCOMPARE(card.times.size(), 3);
        const Millis pause = card.times[1] - card.times[0];
        QVERIFY(pause >= 1s && pause < 1100ms);
    }

    void theAddressComesFromTheOptionOrTheFile()
    {
        const QByteArray keys = "`set`: `{addr} {mask}`";
        const QList<std::array<QByteArray, 3>> cases{{"", "", "01 00"},
                                                     {", `address`: 7", "", "07 00"},
                                                     {", `address`: 7", "address=0&", "00 00"}};
        for (const auto &[address, options, sent] : cases) {
            Card card(keys + address, {}, options);
            VERIFY_OK(card.run("all-off"));
            QCOMPARE(card.takeAsked(), sent);
        }
        VERIFY_FAILS((*findBoardType(u"serial"_s))
                         ->parseOptions(PlayedBoard::optionsOf("device=kmtronic&address=2"),
                                        BoardType::Purpose::Board),
                     2, u"has no address");
    }

    void aWholeMaskThatCannotBeReadWaitsForAKnownState()
    {
        Card card("`set`: `A0 {mask}`", {});
        QVERIFY(!card.run("on 1"));
        QCOMPARE(card.takeAsked(), "");
        for (const char *line : {"all-off", "on 1", "on 3", "off 1"})
            VERIFY_OK(card.run(line));
        QCOMPARE(card.takeAsked(), "A0 00, A0 01, A0 05, A0 04");
    }

    void aVariantHasItsOwnMessagesAndTheRestOfTheFiles()
    {
        Card card(m_silent + m_read + ", `variants`: [{`sizes`: [1], `read`: `C0 > {state}`}]",
                  {{"C0", "00"}}, "relays=1&");
        VERIFY_OK(card.run("off 1"));
        QCOMPARE(card.takeAsked(), "C0, C0, A0 01, C0");
    }
};

const bool serialDriving = registered<SerialDriving>();

} // namespace relaydeck::test

#include "serialdriving.moc"
