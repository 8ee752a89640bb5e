#include "protocols/slcan/codec.h"
#include "tests/support/suite.h"

namespace relaydeck::slcan {

using namespace test;

class SlcanProtocol : public QObject
{
    Q_OBJECT

private slots:
    void aFrameIsOneLine()
    {
        QCOMPARE(encode({0x11FF0A00, hex("6000000085000000")}), "T11FF0A0086000000085000000\r");
    }

    void everyDialectIsReadHoweverSplit()
    {
        const QByteArray stream = "Z\r\aT01ff0a008e000000085000000EA5F\r\nt1232AABB\rR01FF0A008\rV0"
                                  "104\rF24\rT01FF0A008E0\rT01FF0A009\r"
                                  + QByteArray(500, 'A') + "\r";
        Parser parser;
        QStringList seen;
        for (const char byte : stream) {
            for (const Item &item : parser.feed({&byte, 1})) {
                seen.append(std::visit(
                    Overloaded{
                        [](const CanFrame &frame) { return frame.toText(); },
                        [](Accepted) { return u"yes"_s; },
                        [](Refused) { return u"no"_s; },
                        [](Status status) { return QString::number(status.flags); },
                        [](const Other &other) { return u"?%1"_s.arg(other.text.size()); },
                    },
                    item));
            }
        }
        QCOMPARE(seen.join(u' '),
                 u"yes no 01FF0A00#E000000085000000 123#AABB 01FF0A00#R ?5 36 ?12 ?10 ?64");
    }

    void theNotationOfCanUtilsReadsBack()
    {
        for (const QString &text :
             {u"11FF0A00#6000000085000000"_s, u"123#"_s, u"7FF#R"_s, u"20000020#00"_s})
            QCOMPARE(CanFrame::fromPacket(CanFrame::fromText(text.toLower())->toPacket())->toText(),
                     text);
        for (const QString &text :
             {u"800#"_s, u"123#1"_s, u"123#000000000000000000"_s, u"FFFFFFFF#"_s})
            QVERIFY(!CanFrame::fromText(text));
    }
};

const bool registration = registered<SlcanProtocol>();

} // namespace relaydeck::slcan

#include "slcanprotocol.moc"
