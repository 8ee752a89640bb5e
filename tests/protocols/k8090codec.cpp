#include "protocols/k8090/codec.h"
#include "tests/support/suite.h"

#include <QRandomGenerator>

Q_DECLARE_METATYPE(relaydeck::k8090::Request)
Q_DECLARE_METATYPE(relaydeck::k8090::Report)

namespace relaydeck::k8090 {

using namespace test;

class K8090Codec : public QObject
{
    Q_OBJECT

    static QByteArrayList framesIn(const QList<Chunk> &chunks)
    {
        QByteArrayList frames;
        for (const Chunk &chunk : chunks) {
            if (chunk.isFrame())
                frames.append(chunk.bytes);
        }
        return frames;
    }

private slots:
    void requests_data()
    {
        QTest::addColumn<Request>("request");
        const auto row = [](const char *bytes, const Request &request) {
            QTest::newRow(bytes) << request;
        };
        using M = RelayMask;
        row("04 18 00 00 00 E4 0F", QueryRelays());
        row("04 11 01 00 00 EA 0F", SwitchOn{M(0x01)});
        row("04 11 EB 00 00 00 0F", SwitchOn{M(0xEB)});
        row("04 12 01 00 00 E9 0F", SwitchOff{M(0x01)});
        row("04 14 04 00 00 E4 0F", Toggle{M(0x04)});
        row("04 14 02 00 00 E6 0F", Toggle{M(0x02)});
        row("04 22 00 00 00 DA 0F", QueryModes());
        row("04 21 18 DF 70 74 0F", SetModes{{M(0x18), M(0xDF), M(0x70)}});
        row("04 21 01 00 00 DA 0F", SetModes{{.momentary = M(0x01)}});
        row("04 42 40 00 01 79 0F", SetDelay{M(0x40), Seconds(1)});
        row("04 42 0F 00 01 AA 0F", SetDelay{M(0x0F), Seconds(1)});
        row("04 42 30 00 02 88 0F", SetDelay{M(0x30), Seconds(2)});
        row("04 42 C0 00 03 F7 0F", SetDelay{M(0xC0), Seconds(3)});
        row("04 44 40 00 00 78 0F", QueryDelay{M(0x40), QueryDelay::Kind::Stored});
        row("04 44 10 00 00 A8 0F", QueryDelay{M(0x10), QueryDelay::Kind::Stored});
        row("04 44 10 01 00 A7 0F", QueryDelay{M(0x10), QueryDelay::Kind::Remaining});
        row("04 41 10 00 03 A8 0F", StartTimer{M(0x10), Seconds(3)});
        row("04 41 55 00 00 66 0F", StartTimer{M(0x55), Seconds(0)});
        row("04 41 AA 00 00 11 0F", StartTimer{M(0xAA), Seconds(0)});
        row("04 41 01 01 5C 5D 0F", StartTimer{M(0x01), Seconds(348)});
        row("04 66 00 00 00 96 0F", FactoryReset());
        row("04 70 00 00 00 8C 0F", QueryJumper());
        row("04 71 00 00 00 8B 0F", QueryFirmware());
    }
    void requests()
    {
        QFETCH(Request, request);
        const QByteArray bytes = hex(QTest::currentDataTag());
        QCOMPARE(encode(request), bytes);
        const std::optional<Request> decoded = decodeRequest(bytes);
        QVERIFY(decoded);
        QCOMPARE(decoded->index(), request.index());
        QCOMPARE(encode(*decoded), bytes);
    }

    void reports_data()
    {
        QTest::addColumn<Report>("report");
        const auto row = [](const char *bytes, const Report &report) {
            QTest::newRow(bytes) << report;
        };
        using M = RelayMask;
        row("04 51 00 00 00 AB 0F", RelayStatus{});
        row("04 51 00 01 00 AA 0F", RelayStatus{M(0x00), M(0x01), M(0x00)});
        row("04 51 01 01 00 A9 0F", RelayStatus{M(0x01), M(0x01), M(0x00)});
        row("04 51 00 04 00 A7 0F", RelayStatus{M(0x00), M(0x04), M(0x00)});
        row("04 51 00 10 10 8B 0F", RelayStatus{M(0x00), M(0x10), M(0x10)});
        row("04 51 10 00 00 9B 0F", RelayStatus{M(0x10), M(0x00), M(0x00)});
        row("04 51 00 55 55 01 0F", RelayStatus{M(0x00), M(0x55), M(0x55)});
        row("04 51 55 FF FF 58 0F", RelayStatus{M(0x55), M(0xFF), M(0xFF)});
        row("04 51 FF FE FE B0 0F", RelayStatus{M(0xFF), M(0xFE), M(0xFE)});
        row("04 51 FE FC FC B5 0F", RelayStatus{M(0xFE), M(0xFC), M(0xFC)});
        row("04 51 FC F0 F0 CF 0F", RelayStatus{M(0xFC), M(0xF0), M(0xF0)});
        row("04 51 F0 C0 C0 3B 0F", RelayStatus{M(0xF0), M(0xC0), M(0xC0)});
        row("04 51 C0 00 00 EB 0F", RelayStatus{M(0xC0), M(0x00), M(0x00)});
        row("04 22 00 FF 00 DB 0F", ButtonModes{.toggle = M(0xFF)});
        row("04 22 18 C7 20 DB 0F", ButtonModes{M(0x18), M(0xC7), M(0x20)});
        row("04 22 01 00 00 D9 0F", ButtonModes{.momentary = M(0x01)});
        row("04 44 40 00 01 77 0F", DelayReport{M(0x40), Seconds(1)});
        row("04 44 10 00 05 A3 0F", DelayReport{M(0x10), Seconds(5)});
        row("04 44 04 04 0F A1 0F", DelayReport{M(0x04), Seconds(0x040F)});
        row("04 50 01 01 00 AA 0F", ButtonStatus{M(0x01), M(0x01), M(0x00)});
        row("04 50 00 00 01 AB 0F", ButtonStatus{M(0x00), M(0x00), M(0x01)});
        row("04 70 00 00 00 8C 0F", JumperStatus{false});
        row("04 71 00 10 06 75 0F", FirmwareVersion{0x10, 0x06});
    }
    void reports()
    {
        QFETCH(Report, report);
        const QByteArray bytes = hex(QTest::currentDataTag());
        QCOMPARE(encode(report), bytes);
        const std::optional<Report> decoded = decodeReport(bytes);
        QVERIFY(decoded);
        QCOMPARE(decoded->index(), report.index());
        QCOMPARE(encode(*decoded), bytes);
    }

    void theManualsChecksumIsRefused() { QVERIFY(!decodeRequest(hex("04 18 00 00 00 E5 0F"))); }

    void anyJumperValueButZeroIsSet()
    {
        QVERIFY(decodeAs<JumperStatus>(hex("04 70 00 01 00 8B 0F"))->isSet);
    }

    void bothSpellingsOfTheYearAre2010()
    {
        QCOMPARE(decodeAs<FirmwareVersion>(hex("04 71 00 10 06 75 0F"))->year(), 2010);
        QCOMPARE(decodeAs<FirmwareVersion>(hex("04 71 00 0A 06 7B 0F"))->year(), 2010);
    }

    void framerSaysWhyItDiscards()
    {
        const QList<Chunk> chunks =
            makeFramer()->feed(hex("04 51 00 00 00 AC 0F 04 44 04 04 0F A1 0F"));
        QCOMPARE(chunks.size(), 2);
        QCOMPARE(chunks[0].bytes, hex("04 51 00 00 00 AC 0F"));
        QCOMPARE(chunks[0].discardReason, u"wrong checksum");
        QCOMPARE(framesIn(chunks), {hex("04 44 04 04 0F A1 0F")});
    }

    void framesSurviveAnySplitAndNoise()
    {
        const QByteArrayList samples{hex("04 44 04 04 0F A1 0F"), hex("04 11 EB 00 00 00 0F"),
                                     hex("04 51 00 01 00 AA 0F")};
        QRandomGenerator random(8090);
        for (int round = 0; round < 500; ++round) {
            QByteArrayList sent;
            QByteArray stream;
            for (int frame = 0; frame < 5; ++frame) {
                for (int noise = random.bounded(4); noise > 0; --noise)
                    stream += hex("04 0F FF 51").at(random.bounded(4));
                stream += sent.emplace_back(samples.at(random.bounded(3)));
            }
            const auto framer = makeFramer();
            QList<Chunk> chunks;
            while (!stream.isEmpty()) {
                const int size = random.bounded(1, 10);
                chunks += framer->feed(stream.left(size));
                stream.remove(0, size);
            }
            QCOMPARE(framesIn(chunks), sent);
        }
    }

    void framesAreDescribed()
    {
        const Description timer = describe(hex("04 41 01 01 5C 5D 0F"), Direction::ToBoard);
        QCOMPARE(timer.summary, u"Start timer: relays 1; delay 348 s");
        QCOMPARE(timer.fields[3].offset, 3);
        QCOMPARE(timer.fields[3].length, 2);
        QCOMPARE(describe(hex("04 51 00 55 55 01 0F"), std::nullopt).summary,
                 u"Relay status: on before none; on now 1, 3, 5, 7; timers 1, 3, 5, 7");
        QCOMPARE(describe(hex("04 70 00 00 00 8C 0F"), std::nullopt).summary,
                 u"Query jumper; or, from the card, Jumper: position open");
    }
};

const bool k8090Codec = registered<K8090Codec>();

} // namespace relaydeck::k8090

#include "k8090codec.moc"
