#include "protocols/modbus/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

namespace relaydeck::test {
namespace {

class ModbusProtocol : public QObject
{
    Q_OBJECT

    static QStringList cut(modbus::LineFramer &framer, const QByteArray &bytes)
    {
        QStringList chunks;
        for (const Chunk &chunk : framer.feed(bytes))
            chunks.append((chunk.isFrame() ? QString() : u"! "_s) + toHex(chunk.bytes));
        return chunks;
    }

    static Conversation boardOf(const modbus::Layout &layout, modbus::Unit unit = 1,
                                modbus::Framing framing = modbus::Framing::Rtu)
    {
        return Conversation(std::make_unique<modbus::SimulatedBoard>(
            modbus::SimulatedBoard::Build{layout, unit, framing}));
    }

private slots:
    void theCrcIsTheSpecifications() { QCOMPARE(modbus::crcOf("123456789"), 0x4B37); }

    void requestsAreThoseOfTheSheets()
    {
        using namespace modbus;
        const auto rtu = [](const Request &request, Unit unit = 1) {
            return toHex(Frame{.unit = unit, .pdu = encode(request)}.toBytes());
        };
        const Layout waveshare{Family::Waveshare, 8, 8};
        QCOMPARE(rtu(waveshare.relayRead()), u"01 01 00 00 00 08 3D CC");
        QCOMPARE(rtu(waveshare.inputRead()), u"01 02 00 00 00 08 79 CC");
        QCOMPARE(rtu(waveshare.switching(2, true)), u"01 05 00 02 FF 00 2D FA");
        QCOMPARE(rtu(waveshare.switching(2, false)), u"01 05 00 02 00 00 6C 0A");
        QCOMPARE(rtu(*waveshare.dialect().allOff), u"01 05 00 FF 00 00 FD FA");
        QCOMPARE(rtu(waveshare.pulse(1, 800ms)), u"01 05 02 01 00 08 9C 74");
        const Layout eletechsup{Family::Eletechsup, 16};
        QCOMPARE(rtu(eletechsup.relayRead()), u"01 03 00 01 00 10 15 C6");
        QCOMPARE(rtu(eletechsup.switching(1, true)), u"01 06 00 02 01 00 29 9A");
        QCOMPARE(rtu(eletechsup.switching(1, false)), u"01 06 00 02 02 00 29 6A");
        const Layout lc{Family::Lc, 2, 2};
        QCOMPARE(rtu(lc.relayRead(), 255), u"FF 01 00 00 00 08 28 12");
        QCOMPARE(rtu(lc.inputRead(), 255), u"FF 02 00 00 00 08 6C 12");
        QCOMPARE(rtu(*lc.dialect().allOff, 255), u"FF 0F 00 00 00 08 01 00 70 5D");
        QCOMPARE(rtu(lc.pulse(0, 2s), 255), u"FF 10 00 03 00 02 04 00 04 00 14 C5 9F");
        QCOMPARE(toHex(Frame{Framing::Tcp, 1, encode(waveshare.switching(2, true)), 1}.toBytes()),
                 u"00 01 00 00 00 06 01 05 00 02 FF 00");
    }

    void framesAreDescribed_data()
    {
        QTest::addColumn<QString>("summary");
        QTest::newRow("01 01 00 00 00 08 3D CC") << "Read coils: unit 1; from address 0; count 8";
        QTest::newRow("01 01 01 41 91 B8") << "State of coils: unit 1; on 1, 7";
        QTest::newRow("01 05 00 02 FF 00 2D FA") << "Write coil: unit 1; address 2; value on";
        QTest::newRow("01 06 00 01 13 88 D5 5C")
            << "Write register: unit 1; address 1; value 5000 (1388h)";
        QTest::newRow("01 0F 00 00 00 20 04 03 00 00 00 C4 CC")
            << "Write coils: unit 1; from address 0; count 32; on 1, 2";
        QTest::newRow("01 0F 00 00 00 20 54 13") << "Wrote coils: unit 1; from address 0; count 32";
        QTest::newRow("01 03 02 01 2C B8 09") << "State of holding registers: unit 1; values 300";
        QTest::newRow("01 81 02 C1 91")
            << "Function 01h refused: unit 1; reason no such address (exception 2)";
        QTest::newRow("01 85 03 02 91")
            << "Function 05h refused: unit 1; reason value not allowed (exception 3)";
        QTest::newRow("00 01 00 00 00 04 01 01 01 04") << "State of coils: unit 1; on 3";
        QTest::newRow("01 01 01 41 91 B9") << "Not a Modbus frame";
    }
    void framesAreDescribed()
    {
        QFETCH(QString, summary);
        QCOMPARE(modbus::describe(hex(QTest::currentDataTag()), {}).summary, summary);
    }

    void noiseThatPromisesALongFrameHidesNothing()
    {
        modbus::LineFramer framer;
        framer.noteSent(hex("01 01 00 00 00 08 3D CC"));
        QCOMPARE(cut(framer, hex("01 03 F0 01 01 01 41 91 B8")),
                 QStringList({u"! 01 03 F0"_s, u"01 01 01 41 91 B8"_s}));
    }

    void aReadTellsWhetherTheLineEchoes()
    {
        const QByteArray write = hex("01 05 00 02 FF 00 2D FA");
        const QByteArray read = hex("01 01 00 00 00 08 3D CC");
        const QByteArray coils = hex("01 01 01 41 91 B8");
        modbus::LineFramer framer;
        framer.noteSent(read);
        QCOMPARE(cut(framer, read + coils), QStringList({u"! "_s + toHex(read), toHex(coils)}));
        framer.noteSent(write);
        QCOMPARE(cut(framer, write + write), QStringList({u"! "_s + toHex(write), toHex(write)}));
        framer.noteSent(read);
        QCOMPARE(cut(framer, coils), {toHex(coils)});
        framer.noteSent(write);
        QCOMPARE(cut(framer, write), {toHex(write)});
    }

    void anAnswerThatStartsLikeAnEchoIsWhole()
    {
        const QByteArray modes =
            hex("01 03 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 E4 59");
        modbus::LineFramer framer;
        framer.noteSent(hex("01 03 10 00 00 08 40 CC"));
        QStringList chunks;
        for (const char byte : modes)
            chunks += cut(framer, QByteArray(1, byte));
        QCOMPARE(chunks, {toHex(modes)});
    }

    void aBadTcpHeaderIsNoticed()
    {
        modbus::LineFramer framer;
        framer.noteSent(hex("00 01 00 00 00 06 01 01 00 00 00 08"));
        QCOMPARE(cut(framer, hex("00 01 00 00 00 03 01 81 02")), {u"00 01 00 00 00 03 01 81 02"_s});
        QVERIFY(!framer.isOutOfStep());
        cut(framer, hex("00 01 00 07 00 03 01 81 02"));
        QVERIFY(framer.isOutOfStep());
    }

    void theSimulatedWaveshareAnswersAsItsWiki()
    {
        Conversation board = boardOf({modbus::Family::Waveshare, 8, 8});
        QCOMPARE(board.send("01 03 80 00 00 01 AD CA"), u"01 03 02 01 2C B8 09");
        QCOMPARE(board.send("01 02 00 00 00 08 79 CC"), u"01 02 01 00 A1 88");
        QCOMPARE(board.send("01 03 10 00 00 08 40 CC"),
                 u"01 03 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 E4 59");
        QCOMPARE(board.send("01 01 00 64 00 01 BC 15"), u"01 81 02 C1 91");
        QCOMPARE(board.send("01 05 00 02 FF 00 2D FB"), u"");
        QCOMPARE(board.send("01 05 00 02 FF 00 2D FA"), u"01 05 00 02 FF 00 2D FA");
        QCOMPARE(board.send("01 05 02 01 00 08 9C 74"), u"01 05 02 01 00 08 9C 74");
        board.wait(799ms);
        QCOMPARE(board.board().relays().toText(), u"2, 3");
        board.wait(1ms);
        QCOMPARE(board.board().relays().toText(), u"3");
        board.send("01 05 00 FF 00 00 FD FA");
        board.send("01 06 10 01 00 02 5D 0B");
        board.input(2, true);
        QCOMPARE(board.board().relays().toText(), u"2");
        QCOMPARE(boardOf({modbus::Family::Waveshare, 8}, 2).send("00 03 40 00 00 01 90 1B"),
                 u"00 03 02 00 02 04 45");
    }

    void theSimulatedWaveshareHasBothCoilOrders()
    {
        Conversation board = boardOf({modbus::Family::Waveshare, 32});
        board.send("01 05 00 0B FF 00 FD F8");
        QCOMPARE(board.send("01 01 00 00 00 20 3D D2"), u"01 01 04 00 08 00 00 7A 13");
        board.board().setFaults({u"reversed-coils"_s});
        QCOMPARE(board.send("01 01 00 00 00 20 3D D2"), u"01 01 04 00 00 08 00 FC 11");
        QCOMPARE(board.send("01 0F 00 00 00 20 04 03 00 00 00 C4 CC"), u"01 0F 00 00 00 20 54 13");
        QCOMPARE(board.board().relays().toText(), u"1, 2");
    }

    void theSimulatedAnalogBoardsAnswerAsTheirWiki()
    {
        Conversation input = boardOf({modbus::Family::WaveshareAnalogIn});
        QCOMPARE(input.send("01 04 00 00 00 08 F1 CC"),
                 u"01 04 10 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 55 2C");
        QCOMPARE(input.send("01 03 10 00 00 08 40 CC"),
                 u"01 03 10 00 02 00 02 00 02 00 02 00 02 00 02 00 02 00 02 09 C3");
        QCOMPARE(input.send("01 06 10 00 00 03 CD 0B"), u"01 06 10 00 00 03 CD 0B");
        QCOMPARE(input.board().rangeOf(0).low, 4);
        QCOMPARE(boardOf({modbus::Family::WaveshareAnalogOut}).send("01 06 00 01 13 88 D5 5C"),
                 u"01 06 00 01 13 88 D5 5C");
    }

    void theSimulatedEletechsupIgnoresAnOffWhileItsTimerRuns()
    {
        Conversation board = boardOf({modbus::Family::Eletechsup, 8});
        QCOMPARE(board.send("01 01 00 00 00 08 3D CC"), u"");
        QCOMPARE(board.send("01 06 00 02 06 0A AB AD"), u"01 06 00 02 06 0A AB AD");
        board.send("01 06 00 02 02 00 29 6A");
        QCOMPARE(board.board().relays().toText(), u"2");
        board.wait(10s);
        QCOMPARE(board.board().relays().toText(), u"none");
    }

    void theSimulatedLcAnswersAsItsSheet()
    {
        Conversation board = boardOf({modbus::Family::Lc, 2, 2}, 255);
        QCOMPARE(board.send("FF 10 00 03 00 02 04 00 04 00 14 C5 9F"), u"FF 10 00 03 00 02 A4 16");
        QCOMPARE(board.send("FF 01 00 00 00 08 28 12"), u"FF 01 01 01 A1 A0");
        board.input(1, true);
        QCOMPARE(board.send("FF 02 00 00 00 08 6C 12"), u"FF 02 01 01 51 A0");
        QCOMPARE(board.send("FF 0F 00 00 00 08 01 00 70 5D"), u"FF 0F 00 00 00 08 41 D3");
        QCOMPARE(board.send("00 03 00 00 00 01 85 DB"), u"00 03 02 00 FF C5 C4");
        QCOMPARE(board.send("00 10 00 00 00 01 02 00 01 6A 00"),
                 u"00 10 00 00 00 01 02 00 01 6A 00");
        QCOMPARE(board.send("FF 01 00 00 00 08 28 12"), u"");
    }

    void theSimulatorSpeaksModbusTcp()
    {
        Conversation board = boardOf({.relays = 8}, 1, modbus::Framing::Tcp);
        QCOMPARE(board.send("00 01 00 00 00 06 01 05 00 02 FF 00"),
                 u"00 01 00 00 00 06 01 05 00 02 FF 00");
        QCOMPARE(board.send("00 01 00 00 00 06 01 01 00 00 00 08"),
                 u"00 01 00 00 00 04 01 01 01 04");
        QCOMPARE(board.send("00 01 00 00 00 06 01 01 00 64 00 01"), u"00 01 00 00 00 03 01 81 02");
    }
};

const bool modbusProtocol = registered<ModbusProtocol>();

} // namespace
} // namespace relaydeck::test

#include "modbusprotocol.moc"
