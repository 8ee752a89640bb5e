#include "protocols/serial/pattern.h"
#include "tests/support/suite.h"

namespace relaydeck::test {

class SerialPatterns : public QObject
{
    Q_OBJECT

    /// Bytes in hex, or text if it starts with a quote.
    static QByteArray bytesIn(const QString &text)
    {
        return text.startsWith(u'\'') ? text.mid(1).chopped(1).toLatin1()
                                      : QByteArray::fromHex(text.toLatin1());
    }

private slots:
    void aRequestHasItsBytes_data()
    {
        QTest::addColumn<int>("relays");
        QTest::addColumn<QString>("bytes");
        QTest::newRow("0xA0, b1h C2D3") << 16 << "A0 B1 C2 D3";
        QTest::newRow("'a, b\\r\\n'") << 16 << "'a, b\r\n'";
        QTest::newRow("{n} {N-1} {n+100} {addr} {addr+1}") << 16 << "0B 0A 6F 1A 1B";
        QTest::newRow("{n:d} {n:03d} {n:x} {n:02X} {addr:d}") << 16 << "'11011b0B26'";
        QTest::newRow("{n+256:be16} {n+256:le16}") << 16 << "01 0B 0B 01";
        QTest::newRow("{bit} {bit:be16}") << 16 << "00 04 04 00";
        QTest::newRow("{mask} {rmask}") << 12 << "01 04 20 80";
        QTest::newRow("{mask} {mask:le16}") << 20 << "01 04 00 01 04";
        QTest::newRow("{rmask}") << 32 << "00 00 20 80";
        QTest::newRow("{mask:x} ' ' {mask:d} ' ' {mask:6X}") << 16 << "'0401 1025 000401'";
        QTest::newRow("F0 20 {sum8} {xor8}") << 16 << "F0 20 10 C0";
        QTest::newRow("AA [ 01 02 {xor8} [ 05 {sum8}") << 16 << "AA 01 02 03 05 05";
        QTest::newRow("01 05 00 02 FF 00 {crc16}") << 16 << "01 05 00 02 FF 00 2D FA";
        QTest::newRow("':' [ 'FB' {lrc}") << 16 << "':FB05'";
    }

    void aRequestHasItsBytes()
    {
        QFETCH(int, relays);
        QFETCH(QString, bytes);
        const serial::Parsed parsed = serial::parsePattern(
            QString::fromLatin1(QTest::currentDataTag()), serial::Use::Request);
        QCOMPARE(parsed.mistake, u"");
        QCOMPARE(serial::expand(parsed.pattern, {relays, 10, 26, RelayMask(0x0401)}),
                 bytesIn(bytes));
    }

    void aReplyIsTakenOnlyIfItIsAllThere_data()
    {
        QTest::addColumn<QString>("pattern");
        QTest::addColumn<int>("relays");
        QTest::addColumn<QString>("bytes");
        QTest::addColumn<QString>("on");
        const auto row = [](const char *pattern, int relays, const char *bytes, const char *on) {
            QTest::addRow("%s, %d: %s", pattern, relays, bytes) << pattern << relays << bytes << on;
        };
        row("AA [ 01 {mask} {sum8}", 8, "AA 01 05 06", "1, 3");
        row("AA [ 01 {mask} {sum8}", 8, "AA 01 05 B0", "refused");
        row("01 01 01 {mask} {crc16}", 8, "01 01 01 41 91 B8", "1, 7");
        row("01 01 01 {mask} {crc16}", 8, "01 01 01 41 91 B9", "refused");
        row("{addr} {n} {state}", 8, "07 02 01", "2");
        row("{addr} {n} {state}", 8, "08 02 01", "refused");
        row("{addr} {n} {state}", 8, "07 03 01", "refused");
        row("{addr} {n} {state}", 8, "07 02 02", "refused");
        row("{mask}", 4, "F1", "1");
        row("{mask}", 8, "01 00", "refused");
        row("{mask}", 9, "01", "refused");
        row("{mask}", 9, "02 01", "2, 9");
        row("{mask}", 32, "00 00 00 80", "32");
        row("{rmask}", 4, "81", "1");
        row("{rmask:be16}", 8, "80 00", "1");
        row("{mask:be16}", 16, "01 02", "2, 9");
        row("{mask:le16}", 16, "01 02", "1, 10");
        row("{mask:x}", 8, "'A0'", "6, 8");
        row("{mask:x}", 8, "' 1'", "refused");
        row("{mask:x}", 8, "'1'", "refused");
        row("{mask:d} ';'", 8, "'129;'", "1, 8");
        row("{mask:d} ';'", 8, "'0;'", "none");
        row("{mask:d} ';'", 8, "';'", "refused");
        row("{mask:03d} '0'", 8, "'0100'", "2, 4");
        row("{mask:03d}", 8, "'01A'", "refused");
        row("{states:d}", 3, "'101'", "1, 3");
        row("{states:d}", 3, "'10'", "refused");
        row("{states:ON|O}", 3, "'OONO'", "2");
        row("{states:O|OFF}", 3, "'OFFOOFF'", "2");
        row("?? {mask}", 8, "FF 01", "1");
        row("{mask} ??", 8, "01", "refused");
        row("* '=' {mask:x} *", 8, "'relays=02 ok'", "2");
        row("* '=' {mask:x} *", 8, "'=02'", "2");
        row("* '=' {mask:x} *", 8, "'02'", "refused");
        row("'=' * '=' {mask:x}", 8, "'=a=02'", "2");
        row("echo {mask}", 8, "3F 0D 0A 01", "1");
        row("echo {mask}", 8, "3F 01", "1");
        row("echo {mask}", 8, "01", "refused");
    }

    void aReplyIsTakenOnlyIfItIsAllThere()
    {
        QFETCH(QString, pattern);
        QFETCH(int, relays);
        QFETCH(QString, bytes);
        QFETCH(QString, on);
        const serial::Parsed parsed = serial::parsePattern(pattern, serial::Use::Reply);
        QCOMPARE(parsed.mistake, u"");
        const std::optional<RelayMask> read =
            serial::match(parsed.pattern, bytesIn(bytes), {relays, 1, 7, {}, "?\r\n"});
        QCOMPARE(read ? read->toText() : u"refused"_s, on);
    }

    void whatMeansNothingIsAMistake()
    {
        const auto mistakeIn = [](const char *text, serial::Use use) {
            return serial::parsePattern(QString::fromUtf8(text), use).mistake;
        };
        for (const char *text : {"A", "'on", "''", "'ä'", "'\\t'", "{n", "{n:q}", "{mask+1}",
                                 "{n:ON|OFF}", "{state:ON|ON}"})
            VERIFY_CONTAINS(mistakeIn(text, serial::Use::Reply), u"is not understood");
        for (const char *text : {"??", "*", "echo", "{state}", "{states}"})
            VERIFY_CONTAINS(mistakeIn(text, serial::Use::Request), u"only stand in a reply");
        VERIFY_CONTAINS(mistakeIn("01 {n}", serial::Use::Example), u"only bytes and text");
        QCOMPARE(serial::parsePattern(u"0"_s.repeated(400), serial::Use::Request).mistake, u"");
        VERIFY_CONTAINS(serial::parsePattern(u"0"_s.repeated(401), serial::Use::Request).mistake,
                        u"400 characters");
    }

    void onlyTextIsShownAsText()
    {
        QCOMPARE(serial::notationOf("OK\r\n"), u"'OK\\r\\n'");
        QCOMPARE(serial::notationOf("["), u"5B");
        QCOMPARE(serial::notationOf("OK\x7F"), u"4F 4B 7F");
    }
};

const bool serialPatterns = registered<SerialPatterns>();

} // namespace relaydeck::test

#include "serialpatterns.moc"
