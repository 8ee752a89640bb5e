#include "protocols/loxone/firmware.h"
#include "tests/support/conversation.h"
#include "tests/support/suite.h"

Q_DECLARE_METATYPE(relaydeck::loxone::Message)

namespace relaydeck::loxone {

using namespace test;

class LoxoneProtocol : public QObject
{
    Q_OBJECT

    static constexpr Serial extension = 0x01FF0A00;

    /// The packet is the identifier and the data, as written.
    static QByteArray packet(const char *text) { return QByteArray::fromHex(text); }
    static QString frames(const char *text) { return toHex(packet(text)); }
    static QString summary(const char *text)
    {
        return describe(packet(text), std::nullopt).summary;
    }
    static Conversation online(Serial serial = extension)
    {
        Conversation board(std::make_unique<SimulatedExtension>(serial));
        board.send(serial == extension ? "11FF0A00#0E00000005000000" : "1BFF0A00#0E00000005000000");
        return board;
    }

private slots:
    void vectors_data()
    {
        QTest::addColumn<Message>("message");
        const auto row = [](const char *text, const Message &message) {
            QTest::newRow(text) << message;
        };
        using enum Presence::Kind;
        const AnalogOutputSetup outputs{{true, true, false, false}, {0, 5, 100, 1}};
        row("01FF0A00#8700000003109900", Presence{Start, 0, 10031107});
        row("00000000#0C00000000000000", Signal::Offline);
        row("00000000#0B00000000000000", Signal::Discover);
        row("11FF0A00#0000000000000000", Signal::Identify);
        row("11FF0A00#103001800A00EE00", AnalogInputSetup{0, {10, 0, 1006, 0}, 0x8001});
        row("11FF0A00#104001800A000AE3", AnalogInputSetup{0, {10, 0, 10, timeCodeOf(60s)}, 0x8001});
        row("11FF0A00#1100020005520000", AnalogInputSetup{1, {5, timeCodeOf(1s), 0, 0}, 0x0002});
        row("11FF0A00#3100440000011415", outputs);
        row("01FF0A00#B100440000011415", outputs);
        row("11FF0A00#40C0040052A0ABFF",
            DigitalInputSetup{
                0, {timeCodeOf(1s), timeCodeOf(20ms), timeCodeOf(21s), counterCode}, 0x0004});
        row("11FF0A00#4100080000000000", DigitalInputSetup{1, {}, 0x0008});
        row("11FF0A00#42C01040000000FF", DigitalInputSetup{2, {0, 0, 0, counterCode}, 0x4010});
        row("01FF0A00#84001F0003109900", Receipt{0x001F, 10031107});
        row("11FF0A00#0E00000005000000", BlinkPosition{5});
        row("01FF0A00#D300000060010000", Temperature::of(70.3, 0, false));
        row("01FF0A00#D30000010E010000", Temperature::of(88.3, 0, true));
        row("01FF0A00#D100FFFFFFFBFFFF", Frequencies{{{11, 0}}});
        row("01FF0A00#D10A96FFFFB0FFFF", Frequencies{{{0, 10}, {11, 150}}});
        row("11FF0A00#6000000085000000", Relays{RelayMask(0x85)});
        row("01FF0A00#E000000085000000", Relays{RelayMask(0x85)});
        row("11FF0A00#30E4000064F4EEE8", AnalogOutputs{{100, 500, 750, 1000}});
        row("01FF0A00#B0E4000064F4EEE8", AnalogOutputs{{100, 500, 750, 1000}});
        row("01FF0A00#D000000005040000", DigitalInputs{RelayMask(0x405)});
        row("01FF0A00#A0E000006400EEE8", AnalogInputs{{100, 0, 750, 1000}});
        row("11FF0A00#0900000000000000", Presence{Alive});
        row("01FF0A00#8F00000003109900", Presence{AliveReply, 0, 10031107});
        row("01FF0A00#8900000003109900", Presence{Alive, 0, 10031107});
        row("11FF0A00#7900000000000000", Signal::AskChecksum);
        row("01FF0A00#F800000000000000", Signal::Checksum);
        row("00000000#0D00000060EA0000", SyncTicks{60s});
        row("00000000#2DEA07AE002E9302", DateAndTime{{2026, 12, 21}, {12, 0}});
        row("1BFF0A00#0000000000000000", Signal::Identify);
        row("0BFF0A00#8702000004109900", Presence{Start, 2, 10031108});
        row("0BFF0A00#D300000090010000", Temperature::of(40, 2, false));
        row("0BFF0A00#D300000170030000", Temperature::of(88, 2, true));
        row("1BFF0A00#6000000001200000", Relays{RelayMask(0x2001)});
        row("0BFF0A00#E000000001200000", Relays{RelayMask(0x2001)});
        row("1BFF0A00#3900000000000000", Signal::AskDiagnostics);
        row("0BFF0A00#B800030705000000", Diagnostics{3, 7, 5});
    }
    void vectors()
    {
        QFETCH(Message, message);
        const QByteArray bytes = packet(QTest::currentDataTag());
        const Serial serial = (bytes[0] & 0x0F) == 0x0B ? 0x0BFF0A00 : extension;
        const auto encode = [&](const Message &what) {
            return bytes[0] == 0     ? encodeBroadcast(what)
                   : bytes[0] > 0x10 ? encodeTo(serial, what)
                                     : encodeFrom(serial, what);
        };
        QCOMPARE(toHex(encode(message)), toHex(bytes));
        const Frame frame = decode(bytes);
        QVERIFY(frame.message);
        QCOMPARE(encode(*frame.message), bytes);
        QCOMPARE(isFromMaster(bytes), bytes[0] == 0 || bytes[0] > 0x10);
        QVERIFY(!isUpdate(bytes));
    }

    void whatIsNotOursIsOnlyLabelled()
    {
        for (const char *text : {"10606005#0000000000000000", "1068B0F0#8B021400 65D1EC7A",
                                 "11FF0A00#4400180010003412", "1F010002#6000000085000000",
                                 "11FF0A00#0100000000000000"}) {
            QVERIFY2(!decode(packet(text)).message, text);
            QVERIFY2(isUpdate(packet(text)) && isFromMaster(packet(text)), text);
        }
        QCOMPARE(summary("10606005#0000000000000000"), u"NAT protocol: ping; extension 06h");
        QCOMPARE(summary("1008B0F0#00021400 65D1EC7A"),
                 u"NAT protocol: fragment header; extension 8Bh");
        QCOMPARE(summary("11FF0A00#4400180010003412"), u"Fragment, to 01FF0A00");
        QCOMPARE(summary("19FF0A00#6000000085000000"), u"Command 60h, to 09FF0A00");
        QCOMPARE(decode(packet("01FF0A00#E0000000")).route, Route::Foreign);
        QCOMPARE(summary("01FF0A00#D30000010E010000"),
                 u"Temperature, from 01FF0A00: about 88.3 °C; relays shut down");
    }

    void everyTimeCodeHasItsTime()
    {
        const std::array<qint64, 8> factors{1, 10, 100, 1000, 10'000, 60'000, 600'000, 3'600'000};
        for (quint16 code = 0; code < 1024; ++code) {
            QCOMPARE(timeOf(code).count(), code / 8 * factors.at(code % 8));
            QCOMPARE(timeOf(timeCodeOf(timeOf(code))), std::min(timeOf(code), longestTime));
            // No other code is nearer to a time just beside this one.
            const Millis wanted = timeOf(code) * 101 / 100 + 3ms;
            const Millis error = std::chrono::abs(timeOf(timeCodeOf(wanted)) - wanted);
            for (quint16 other = 0; other < counterCode; ++other)
                QVERIFY(std::chrono::abs(timeOf(other) - wanted) >= error);
        }
    }

    void everyValueFitsEverySlot()
    {
        for (int slot = 0; slot < 4; ++slot) {
            for (quint16 value = 0; value < 1024; ++value) {
                TenBitValues values{1023, 1023, 1023, 1023};
                values.at(slot) = value;
                QByteArray expected = packet("01FF0A00#A0FF0000FFFFFFFF");
                expected[5] = static_cast<char>(0xFF ^ (3 - value / 256) << 2 * slot);
                expected[8 + slot] = static_cast<char>(value % 256);
                QCOMPARE(encodeFrom(extension, AnalogInputs{values}), expected);
                QCOMPARE(decode(expected).as<AnalogInputs>()->counts, values);
            }
        }
    }

    void theExtensionAnswersAsRecorded()
    {
        Conversation board(std::make_unique<SimulatedExtension>(extension));
        board.board().setQuantity(Firmware::Quantity::Celsius, 0, 70.3);
        QCOMPARE(board.wait(1s), frames("01FF0A00#8700000003109900"));
        board.send("00000000#0C00000000000000");
        QCOMPARE(board.wait(5s), u"");
        QCOMPARE(board.send("00000000#0B00000000000000"), frames("01FF0A00#8700000003109900"));
        QCOMPARE(board.send("11FF0A00#0000000000000000"), frames("01FF0A00#8700000003109900"));
        for (const char *setup : {"11FF0A00#104001800A000AE3", "11FF0A00#1100020005520000",
                                  "11FF0A00#4000040000000000", "11FF0A00#4100080000000000"})
            QCOMPARE(board.send(setup), u"");
        QCOMPARE(board.send("11FF0A00#42C01040000000FF"),
                 frames("01FF0A00#84001F0003109900 01FF0A00#D100FFFFFFFBFFFF "
                        "01FF0A00#A000000000000000 01FF0A00#D000000000000000"));
        QCOMPARE(board.send("11FF0A00#3100440000011415"), frames("01FF0A00#B100440000011415"));
        QCOMPARE(board.send("11FF0A00#0E00000005000000"),
                 frames("01FF0A00#D300000060010000 01FF0A00#D100FFFFFFFBFFFF"));
        QCOMPARE(board.send("11FF0A00#6000000085000000"), frames("01FF0A00#E000000085000000"));
        QCOMPARE(board.send("11FF0A00#30E4000064F4EEE8"), frames("01FF0A00#B0E4000064F4EEE8"));
        QCOMPARE(board.send("11FF0A00#0900000000000000"), frames("01FF0A00#8F00000003109900"));
        QCOMPARE(board.send("11FF0A00#7900000000000000"), frames("01FF0A00#F800000000000000"));
        QCOMPARE(board.wait(359s), u"");
        QCOMPARE(board.wait(1s), frames("01FF0A00#8900000003109900 01FF0A00#D300000060010000"));
        QCOMPARE(board.wait(3s), frames("01FF0A00#8700000003109900"));
        QCOMPARE(board.board().relays().toText(), u"1, 3, 8");
    }

    void theRelayExtensionAnswersAsRecordedAndOverheats()
    {
        Conversation board = online(0x0BFF0A00);
        board.board().setFaults({u"bus-errors"_s});
        QCOMPARE(board.send("1BFF0A00#0000000000000000"), frames("0BFF0A00#8702000004109900"));
        QCOMPARE(board.send("1BFF0A00#0E00000005000000"), frames("0BFF0A00#D300000090010000"));
        QCOMPARE(board.send("1BFF0A00#6000000001200000"), frames("0BFF0A00#E000000001200000"));
        QCOMPARE(board.send("1BFF0A00#3900000000000000"), frames("0BFF0A00#B800030705000000"));
        board.board().setQuantity(Firmware::Quantity::Celsius, 0, 88);
        board.wait(3s);
        QCOMPARE(board.wait(1s), frames("0BFF0A00#D300000170030000"));
        QCOMPARE(board.send("1BFF0A00#6000000001200000"), frames("0BFF0A00#E000000000000000"));
        board.board().setQuantity(Firmware::Quantity::Celsius, 0, 60);
        QCOMPARE(board.wait(1s), frames("0BFF0A00#8702000004109900"));
    }

    void inputsAreDebouncedBandedAndAveraged()
    {
        Conversation board = online();
        board.send("11FF0A00#103001800A00EE00"); // A dead band of 10, and an average over 1 s.
        board.send("11FF0A00#40C0040052A0ABFF");
        board.input(2, true);
        QCOMPARE(board.wait(19ms), u"");
        board.input(2, false);
        QCOMPARE(board.input(2, true), u"");
        QCOMPARE(board.wait(20ms), frames("01FF0A00#D000000002000000"));
        board.board().setQuantity(Firmware::Quantity::Level, 0, 0.1);
        QCOMPARE(board.wait(461ms), u"");
        board.board().setQuantity(Firmware::Quantity::Level, 1, 2);
        board.board().setQuantity(Firmware::Quantity::Level, 0, 0.11);
        QCOMPARE(board.wait(0ms), frames("01FF0A00#A00000000B000000"));
        board.input(4, true);
        QCOMPARE(board.wait(500ms), frames("01FF0A00#A00000000B640000 01FF0A00#D101FFFFFFF3FFFF"));
    }

    void outputsFadeAndFollowTheirCurve()
    {
        Conversation board = online();
        QStringList changes;
        board.board().observe([&changes](const QString &change) { changes.append(change); });
        board.send("11FF0A00#3100440000011415");
        board.send("11FF0A00#3014000000F4F400"); // 5 V on outputs 2 and 3
        board.wait(9s);
        QCOMPARE(changes.filter(u"analog-out 3"_s).last(), u"analog-out 3 2.50");
        QCOMPARE(changes.last(), u"analog-out 2 4.50");
        board.wait(1s);
        QCOMPARE(changes.last(), u"analog-out 2 5.00");
    }
};

const bool registration = registered<LoxoneProtocol>();

} // namespace relaydeck::loxone

#include "loxoneprotocol.moc"
