// Captures and pasted hex, as people and other tools write them.

#include "app/boards/registry.h"
#include "app/record/capture.h"
#include "app/record/hex.h"
#include "tests/support/files.h"
#include "tests/support/program.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <csignal>

namespace relaydeck::test {

class Captures : public QObject
{
    Q_OBJECT

    static QString summariesOf(const QList<Traffic> &frames)
    {
        QStringList summaries;
        for (const Traffic &traffic : frames)
            summaries.append(traffic.describe().summary);
        return summaries.join(u'|');
    }
    static QString pasted(const QString &text, const QString &type = u"loxone-extension"_s)
    {
        const Result<QList<Traffic>> frames = explainText(text, **findBoardType(type));
        return frames ? summariesOf(*frames) : frames.error().message;
    }

private slots:
    void aCaptureOfVersion1ReadsHoweverSaved()
    {
        const QTemporaryDir folder;
        const QString text = sample(u"capture-1.log"_s);
        for (const QByteArray &bytes : waysToSave(text) + QByteArrayList{text.toLower().toUtf8()}) {
            const Result<Capture> capture =
                readCapture(put(folder.filePath(u"capture.log"_s), bytes));
            VERIFY_OK(capture);
            QStringList summaries;
            for (const Traffic &traffic : capture->frames)
                summaries.append(traffic.describe().summary);
            QCOMPARE(summaries.join(u'|'), u"Switch on: relays 1|Discarded: no start byte|Relays, "
                                           u"from 01FF0A00: on 1, 3, 8|Not a Loxone frame");
        }
        VERIFY_FAILS(parseCapture(u"# relaydeck capture 2"_s), 2, u"newer");
        VERIFY_FAILS(parseCapture(u"\nnonsense"_s), 2, u"line 2");
    }

    void canUtilsReadOurCaptureAndSoDoWe()
    {
        const QTemporaryDir folder;
        const QString path = folder.filePath(u"bus.log"_s);
        Program watch(u"relaydeck-cli"_s,
                      u"--type loxone-extension --port sim watch --frames --record"_s.split(u' ')
                          << path);
        QVERIFY(watch.waitForOutput(u"online"_s));
        watch.sendSignal(SIGINT);
        QCOMPARE(watch.finish(), 0);
        Program canUtils(u"/usr/bin/log2long"_s, {});
        canUtils.type(QString::fromUtf8(contentsOf(path)).trimmed());
        QCOMPARE(canUtils.finish(), 0);
        VERIFY_CONTAINS(canUtils.output().simplified(), u"01FF0A00 [8] 84 00 1F 00 03 10 99 00");
        Program decode(u"relaydeck-cli"_s, {u"decode"_s, path});
        QCOMPARE(decode.finish(), 0);
        VERIFY_CONTAINS(decode.output(),
                        u"received  01FF0A00#84001F0003109900  Set-up acknowledged");
    }

    void aRawFrameGetsItsChecksumAndIsNeverAnUpdate()
    {
        Rig card;
        card.connect();
        VERIFY_FAILS(card.run(u"send 04 11 01 00 00"_s), 2, u"--yes");
        VERIFY_FAILS(card.run(u"send 55 01 13 00 00 00 01 --yes"_s), 2, u"K8090 frame");
        VERIFY_OK(card.run(u"send 0x04, 11h 010000 --yes"_s));
        QVERIFY(card.takeSent().startsWith(u"04 11 01 00 00 EA 0F"));
        Rig extension(u"loxone-extension"_s);
        for (const QString &frame : {u"11FF0A00#01"_s, u"1F010000#60"_s, u"01000000#82"_s})
            VERIFY_FAILS(extension.run(u"send %1 --yes"_s.arg(frame)), 4, u"never sends");
    }

    void candumpsScreenFormReadsAsAFileAndPasted_data()
    {
        QTest::addColumn<QString>("line");
        const auto row = [](const char *before, const char *after = "") {
            QTest::addRow("%s…%s", before, after) << QString::fromLatin1(
                before + QByteArray("01FF0A00   [8]  E0 00 00 00 85 00 00 00") + after);
        };
        row("");
        row("  can0  ");
        row(" (1772366400.010000)  can0  ");
        row(" (000.000123)  vcan0  ", "   '... ....'");
        row(" (2026-03-01 12:00:00.010000)  can0  RX - -  ");
    }
    void candumpsScreenFormReadsAsAFileAndPasted()
    {
        QFETCH(QString, line);
        const QString meaning = u"Relays, from 01FF0A00: on 1, 3, 8"_s;
        const Result<Capture> capture = parseCapture(line);
        VERIFY_OK(capture);
        QCOMPARE(summariesOf(capture->frames), meaning);
        QCOMPARE(pasted(line), meaning);
        QCOMPARE(pasted(line + u'\n' + line), meaning + u'|' + meaning);
        VERIFY_CONTAINS(pasted(QString(line).remove(u" 85"_s)), u"given as 8, but it has 7");
    }

    void candumpsColoursAreIgnored()
    {
        const Result<Capture> capture = parseCapture(
            u" \x1B[31m can0\x1B[0m  01FF0A00   [8]  E0 00 00 00 85 00 00 00\x1B[0m\n"_s);
        VERIFY_OK(capture);
        QCOMPARE(summariesOf(capture->frames), u"Relays, from 01FF0A00: on 1, 3, 8");
    }

    void aBadLineCostsOnlyItselfAndIsCounted_data()
    {
        QTest::addColumn<QByteArray>("ending");
        QTest::newRow("CAN FD") << "(1.0) can0 123##1112233\n"_ba;
        QTest::newRow("a CAN FD frame") << "can0  123  [03]  11 22 33\n"_ba;
        QTest::newRow("not a CAN frame") << "(1.0) can0 01FF0A00#E00"_ba;
        QTest::newRow("cut off") << "(1.0) can0 01FF0A00#E000"_ba;
        QTest::newRow("is cut off") << "> 1.0 k8090 /dev/ttyACM0 04 11 01"_ba;
        QTest::newRow("neither") << "(17723"_ba;
        QTest::newRow("is neither") << QByteArray(500, '\0');
    }
    void aBadLineCostsOnlyItselfAndIsCounted()
    {
        QFETCH(QByteArray, ending);
        const QTemporaryDir folder;
        const Result<Capture> capture = readCapture(
            put(folder.filePath(u"cut.log"_s), sample(u"capture-1.log"_s).toUtf8() + ending));
        VERIFY_OK(capture);
        QCOMPARE(capture->frames.size(), 4);
        VERIFY_CONTAINS(capture->warning, u"Lines skipped: 1. The first is line 6");
        VERIFY_CONTAINS(capture->warning, QString::fromLatin1(QTest::currentDataTag()));
    }

    void anotherFormatIsNamedAndItsConversionWorks_data()
    {
        QTest::addColumn<QString>("making");
        QTest::newRow("ASC") << "log2asc -I bus.log -O FILE.asc can0";
        QTest::newRow("BLF") << "python3 -m can.logconvert bus.log FILE.blf";
        QTest::newRow("TRC") << "python3 -m can.logconvert bus.log FILE.trc";
    }
    void anotherFormatIsNamedAndItsConversionWorks()
    {
        QFETCH(QString, making);
        const QTemporaryDir folder;
        put(folder.filePath(u"bus.log"_s),
            "(1772366400.010000) can0 01FF0A00#E000000085000000 R\n");
        const auto shell = [&folder](const QString &script) {
            return runShell(u"PATH=$PATH:/usr/bin; python3() { /usr/bin/python3 \"$@\"; }\n"_s
                                + script,
                            folder.path());
        };
        const QString refusal = shell(making + u"; relaydeck-cli decode FILE.*"_s);
        VERIFY_CONTAINS(refusal, QString::fromLatin1(QTest::currentDataTag())
                                     + u" file, which Relaydeck does not read"_s);
        const QString conversion = refusal.section(u"with: "_s, 1).section(u" ("_s, 0, 0);
        VERIFY_CONTAINS(shell(conversion + u"; relaydeck-cli decode FILE.log"_s), u"on 1, 3, 8");
    }

    void hexReadsAsPeoplePasteIt()
    {
        const BoardType &type = **findBoardType(u"relay55"_s);
        for (const char16_t *text :
             {u"55-01-13-00-00-00-41-AA", uR"("\x55\x01\x13\x00\x00\x00\x41\xAA")",
              uR"(b'U\x01\x13\x00\x00\x00A\xaa')", uR"(\x55\x01\x13\x00\x00\x00\x41\xaa)",
              u"x55x01x13x00x00x00x41xaa", u"\"55 01 13 00 00 00 41 AA\"",
              u"{0x55, 0x01, 0x13, 0, 0, 0, 0x41, 0xAA};", u"55:01:13:00:00:00:41:aa"}) {
            const Result<QByteArray> bytes = parseHex(QString::fromUtf16(text), type);
            QCOMPARE(bytes ? toHex(*bytes) : bytes.error().message, u"55 01 13 00 00 00 41 AA");
        }
        QCOMPARE(*parseHex(uR"(b'\x04AB\r')"_s, type), hex("04 41 42 0D"));
        VERIFY_FAILS(parseHex(uR"("\x5")"_s, type), 2, u"not hex");
        VERIFY_FAILS(parseHex(u"-55"_s, type), 2, u"not hex");
    }

    void aTemperatureIsReadByTheHardwareVersionThatWasAnnounced()
    {
        const QString reading = u"0BFF0A00#D300000060010000"_s;
        const QString version0 = u"0BFF0A00#8700000003109900\n"_s;
        QVERIFY(pasted(version0 + reading).endsWith(u"about 70.3 °C"));
        QVERIFY(summariesOf(parseCapture(version0 + reading)->frames).endsWith(u"about 70.3 °C"));
        QVERIFY(pasted(u"0BFF0A00#8702000004109900 0BFF0A00#8F00000004109900 "_s + reading)
                    .endsWith(u"about 35.2 °C"));
        QVERIFY(
            pasted(reading).endsWith(u"about 35.2 °C; or on hardware before version 2 70.3 °C"));

        Rig rig(u"loxone-relay"_s, {{roleKey, u"listen"_s}});
        rig.control(u"fault silence"_s);
        rig.connect();
        QList<Traffic> live;
        connect(&rig.boardSet.ports(), &PortPool::traffic, this,
                [&live](const Traffic &traffic) { live.append(traffic); });
        rig.inject("T0BFF0A0088700000003109900\rT0BFF0A008D300000060010000\r");
        QVERIFY(summariesOf(live).endsWith(u"about 70.3 °C"));
    }
};

const bool captures = registered<Captures>();

} // namespace relaydeck::test

#include "captures.moc"
