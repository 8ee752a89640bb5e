#include "protocols/modbus/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class ModbusFrames : public QObject
{
    Q_OBJECT

    static QString cut(modbus::LineFramer &framer, const char *bytes)
    {
        QStringList chunks;
        for (const Chunk &chunk : framer.feed(hex(bytes)))
            chunks.append((chunk.isFrame() ? QString() : u"! "_s) + toHex(chunk.bytes));
        return chunks.join(u", ");
    }
    static QByteArray inTcp(const QByteArray &body)
    {
        return hex("00 07 00 00 00") + static_cast<char>(body.size()) + body;
    }
    static Conversation boardOf(const modbus::Layout &layout)
    {
        return Conversation(std::make_unique<modbus::SimulatedBoard>(
            modbus::SimulatedBoard::Build{layout, 1, modbus::Framing::Tcp}));
    }
    /// The unit and the PDU, each way.
    static QString ask(Conversation &board, const char *body)
    {
        return board.send(inTcp(hex(body)).toHex().constData()).mid(18);
    }

private slots:
    void aResponseMustFitItsRequest_data()
    {
        QTest::addColumn<QByteArray>("request");
        QTest::addColumn<QByteArray>("response");
        QTest::addColumn<bool>("fits");
        const auto row = [](const char *request, const char *response, bool fits) {
            QTest::addRow("%s > %s", request, response) << hex(request) << hex(response) << fits;
        };
        row("01 00 00 00 09", "01 01 02 00 00", true);
        row("01 00 00 00 09", "FF 01 02 00 00", true);
        row("01 00 00 00 09", "01 01 01 00", false);
        row("03 00 00 00 01", "01 04 02 00 00", false);
        row("03 00 00 00 01", "01 03 02 00 00 00", false);
        row("03 00 00 00 01", "01 83 02", true);
        row("03 00 00 00 01", "01 84 02", false);
        row("05 00 02 FF 00", "01 05 00 02 FF 00", true);
        row("05 00 02 FF 00", "01 05 00 02 00 00", false);
        row("05 00 02 FF 00", "01 05 00 03 FF 00", false);
        row("05 00 02 FF 00", "01 06 00 02 FF 00", false);
        row("10 00 03 00 01 02 00 04", "01 10 00 03 00 01", true);
        row("10 00 03 00 01 02 00 04", "01 10 00 08 00 01", false);
        row("10 00 03 00 01 02 00 04", "01 0F 00 03 00 01", false);
        row("10 00 03 00 02 02 00 04", "01 10 00 03 00 02", false);
    }

    void aResponseMustFitItsRequest()
    {
        QFETCH(QByteArray, request);
        QFETCH(QByteArray, response);
        QFETCH(bool, fits);
        const modbus::Frame sent{modbus::Framing::Tcp, 1, request, 7};
        QCOMPARE(modbus::responseTo(sent, inTcp(response)).has_value(), fits);
    }

    void eachFieldHasItsPlaceInBothFramings()
    {
        const auto placesIn = [](const char *bytes) {
            QStringList places;
            for (const Field &field : modbus::describe(hex(bytes), {}).fields)
                places.append(u"%1+%2"_s.arg(field.offset).arg(field.length));
            return places.join(u' ');
        };
        QCOMPARE(placesIn("01 05 00 02 FF 00 2D FA"), u"0+1 1+1 2+2 4+2 6+2");
        QCOMPARE(placesIn("FF 10 00 03 00 02 04 00 04 00 14 C5 9F"), u"0+1 1+1 2+2 4+2 7+4 11+2");
        QCOMPARE(placesIn("00 01 00 00 00 04 01 01 01 04"), u"0+2 2+2 4+2 6+1 7+1 9+1");
    }

    void aFrameThatFitsBothWaysIsDescribedByItsDirection()
    {
        const QByteArray coils = inTcp(hex("01 01 03 00 00 08"));
        QCOMPARE(modbus::describe(coils, Direction::FromBoard).summary,
                 u"State of coils: unit 1; on 20");
        QCOMPARE(modbus::describe(coils, Direction::ToBoard).summary,
                 u"Read coils: unit 1; from address 768 (0300h); count 8");
        QCOMPARE(modbus::describe(hex("01 05 00 02 00 00 6C 0A"), Direction::FromBoard).summary,
                 u"Coil written: unit 1; address 2; value off");
    }

    void aNewConnectionForgetsHalfAFrameAndABadHeader()
    {
        modbus::LineFramer framer;
        framer.noteSent(hex("00 01 00 00 00 06 01 01 00 00 00 08"));
        cut(framer, "00 01 00 00 00 FF");
        QVERIFY(framer.isOutOfStep());
        framer.reset();
        QCOMPARE(cut(framer, "00 01 00 00 00 03 01 81 02"), u"00 01 00 00 00 03 01 81 02");
        QVERIFY(!framer.isOutOfStep());
    }

    void theLongestReadFitsATcpFrame()
    {
        modbus::LineFramer framer;
        framer.noteSent(hex("00 07 00 00 00 06 01 03 00 00 00 7D"));
        const QList<Chunk> chunks = framer.feed(inTcp(hex("01 03 FA") + QByteArray(250, 0)));
        QCOMPARE(chunks.size(), 1);
        QVERIFY(chunks.first().isFrame());
    }

    void noTransactionLooksLikeTelnet()
    {
        modbus::LineFramer framer;
        quint16 last = 0;
        for (int count = 0; count <= 0xFFFF; ++count) {
            const quint16 next = framer.takeTransaction();
            QVERIFY(next != last && next < 0xFF00);
            last = next;
        }
    }

    void theSimulatorRefusesWhatABoardWould()
    {
        Conversation board = boardOf({modbus::Family::Waveshare, 8, 8});
        QCOMPARE(ask(board, "01 05 00 08 FF 00"), u"01 85 02");
        QCOMPARE(ask(board, "01 05 00 00 55 01"), u"01 85 03");
        QCOMPARE(ask(board, "01 05 02 08 00 01"), u"01 85 02");
        QCOMPARE(ask(board, "01 05 02 00 80 00"), u"01 85 03");
        QCOMPARE(ask(board, "01 06 10 00 00 04"), u"01 86 03");
        QCOMPARE(ask(board, "01 06 20 00 00 08"), u"01 86 03");
        QCOMPARE(ask(board, "01 06 40 00 00 00"), u"01 86 03");
        QCOMPARE(ask(board, "01 06 80 00 00 01"), u"01 86 02");
        QCOMPARE(ask(board, "01 03 10 00 00 7E"), u"01 83 03");
        QCOMPARE(board.board().relays().toText(), u"none");
    }

    void aSimulatedInputTogglesOnAPulseOrOnEachEdge()
    {
        Conversation board = boardOf({modbus::Family::Waveshare, 8, 8});
        ask(board, "01 10 10 00 00 02 04 00 02 00 03");
        for (const auto &[on, relays] : {std::pair(true, "1, 2"), std::pair(true, "1, 2"),
                                         std::pair(false, "1"), std::pair(true, "2")}) {
            board.input(1, on);
            board.input(2, on);
            QCOMPARE(board.board().relays().toText(), QLatin1StringView(relays));
        }
    }

    void aSimulatedTimerEndsWithALaterCommandUnlessItIsSticky()
    {
        for (const bool isSticky : {false, true}) {
            Conversation board = boardOf({modbus::Family::Waveshare, 8});
            if (isSticky)
                board.board().setFaults({u"sticky-timers"_s});
            ask(board, "01 05 02 00 00 0A");
            ask(board, "01 05 00 00 FF 00");
            board.wait(1s);
            QCOMPARE(board.board().relays().none(), isSticky);
        }
    }

    void aSimulatedAnalogOutputIsZeroAfterAPowerCut()
    {
        Conversation board = boardOf({modbus::Family::WaveshareAnalogOut});
        ask(board, "01 06 00 07 13 88");
        QCOMPARE(ask(board, "01 03 00 07 00 01"), u"01 03 02 13 88");
        board.board().powerCycle();
        QCOMPARE(ask(board, "01 03 00 07 00 01"), u"01 03 02 00 00");
    }
};

const bool modbusFrames = registered<ModbusFrames>();

} // namespace relaydeck::test

#include "modbusframes.moc"
