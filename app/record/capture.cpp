#include "app/record/capture.h"

#include "app/boards/registry.h"
#include "app/core/textfile.h"
#include "app/record/candump.h"
#include "app/record/hex.h"
#include "protocols/common/canframe.h"

#include <QRegularExpression>
#include <QUrl>

namespace relaydeck {
namespace {

constexpr auto captureHeader = "# relaydeck capture "_L1;

Result<Traffic> parseSerialLine(const QString &line)
{
    static const QRegularExpression serial(
        uR"(^([<>]) (\d{1,11}[.,]\d+) (\S+) (\S+) ([0-9a-f ]+)(?:! (.+))?$)"_s,
        QRegularExpression::CaseInsensitiveOption);
    const auto match = serial.match(line);
    if (!match.hasMatch())
        return Error::badInput(
            Text::tr("This is neither a line of candump nor of a Relaydeck capture."));
    const Result<const BoardType *> type = findWiredType(match.captured(3));
    const Result<QByteArray> bytes = type ? parseHex(match.captured(5), **type) : type.error();
    if (!bytes)
        return bytes.error();
    return Traffic{timeFromSeconds(match.captured(2)),
                   QUrl::fromPercentEncoding(match.captured(4).toUtf8()),
                   *type,
                   match.captured(1) == u">" ? Direction::ToBoard : Direction::FromBoard,
                   {*bytes, match.captured(6)}};
}

/// Reads a capture's lines in order, since a CAN frame can mean something only after earlier ones.
class LineReader
{
public:
    Result<Traffic> read(const QString &line)
    {
        if (line.startsWith(u'<') || line.startsWith(u'>') || !looksLikeCandump(line))
            return parseSerialLine(line);
        const Result<QList<CandumpRecord>> records = parseCandump(line);
        if (!records)
            return records.error();
        if (records->size() > 1)
            return Error::badInput(Text::tr("Several frames stand on this line."));
        const CandumpRecord &record = records->first();
        return Traffic{record.time, record.interface, &m_canType, record.direction,
                       m_canFramer->feed(record.frame.toPacket()).constFirst()};
    }

private:
    const BoardType &m_canType = *std::ranges::find(boardTypes(), Medium::Can, &BoardType::medium);
    std::unique_ptr<Framer> m_canFramer = m_canType.makeFramer();
};

/// Whether a frame looks truncated. For a last line without a line end, which may have been cut
/// between two bytes.
bool isCutOff(const Traffic &traffic)
{
    if (traffic.type->medium != Medium::Can)
        return traffic.chunk.isFrame()
               && !explain(traffic.chunk.bytes, *traffic.type).constLast().chunk.isFrame();
    const std::optional<CanFrame> frame = CanFrame::fromPacket(traffic.chunk.bytes);
    return frame && frame->extended && frame->kind == CanFrame::Kind::Data && !traffic.direction
           && frame->data.size() < CanFrame::longestData;
}

/// Names another tool's format and how to convert it; empty if the format is not recognised.
QString adviceOnOtherFormat(QByteArrayView bytes, const QString &text)
{
    constexpr auto options =
        QRegularExpression::CaseInsensitiveOption | QRegularExpression::MultilineOption;
    static const QRegularExpression asc(
        uR"(^\s*(base (hex|dec)\b|begin triggerblock|\d+\.\d+ +\d+ +[0-9a-f]+x? +[RT]x ))"_s,
        options);
    static const QRegularExpression trc(uR"(^\s*(;\$FILEVERSION|;#{10}|;.*PCAN|\d+\) +\d))"_s,
                                        options);
    const QString advice =
        Text::tr("This is %1, which Relaydeck does not read. Convert it with: %2");
    const QString pythonCan =
        Text::tr("python3 -m can.logconvert FILE.%1 FILE.log (package python3-can)");
    if (bytes.startsWith("LOGG"))
        return advice.arg(Text::tr("a Vector BLF file"), pythonCan.arg(u"blf"));
    if (text.left(0x1000).contains(asc))
        return advice.arg(Text::tr("a Vector ASC file"),
                          Text::tr("asc2log -I FILE.asc -O FILE.log (package can-utils)"));
    if (text.left(0x1000).contains(trc))
        return advice.arg(Text::tr("a PEAK TRC file"), pythonCan.arg(u"trc"));
    if (bytes.startsWith("\x1F\x8B"))
        return advice.arg(Text::tr("a gzip file"), u"gunzip FILE.gz");
    return {};
}

// A file that was being written during a power cut may end in zeros, which cost only their line.
QByteArray withZerosAsJunk(QByteArray bytes)
{
    if (!bytes.endsWith(QByteArray(4, '\0')))
        return bytes;
    while (bytes.endsWith('\0'))
        bytes.chop(1);
    return bytes + '?';
}

} // namespace

Result<Capture> parseCapture(const QString &text)
{
    Capture capture;
    LineReader reader;
    std::optional<Error> firstSkipped;
    int number = 0;
    for (const QStringView raw : QStringView(text).tokenize(u'\n')) {
        ++number;
        const auto place = [number] { return Text::tr("line %1").arg(number); };
        static const QRegularExpression colour(uR"(\x1B\[[\d;]*m)"_s); // From candump -c.
        const QString line = raw.toString().remove(colour).simplified();
        if (line.startsWith(captureHeader, Qt::CaseInsensitive)
            && line.mid(captureHeader.size()).toInt() > captureVersion)
            return Error::badInput(
                       Text::tr("It was written by a newer Relaydeck: update Relaydeck."))
                .at(place());
        if (line.isEmpty() || line.startsWith(u'#'))
            continue;
        Result<Traffic> traffic = reader.read(line);
        if (traffic && raw.end() == QStringView(text).end() && isCutOff(*traffic))
            traffic = Error::badInput(Text::tr("This line is cut off."));
        if (traffic)
            capture.frames.append(*traffic);
        else if (capture.skippedLines++ == 0)
            firstSkipped = traffic.error().at(place());
    }
    if (firstSkipped && capture.frames.isEmpty())
        return *firstSkipped;
    if (firstSkipped)
        capture.warning = Text::tr("Lines skipped: %1. The first is %2")
                              .arg(capture.skippedLines)
                              .arg(firstSkipped->message);
    return capture;
}

Result<Capture> readCapture(const QString &path)
{
    const Result<QByteArray> bytes = readFile(path, captureSizeLimit);
    if (!bytes)
        return bytes.error();
    const Result<QString> decoded = decodeText(withZerosAsJunk(*bytes));
    Result<Capture> capture = decoded ? parseCapture(*decoded) : decoded.error();
    if (!capture) {
        const QString advice = adviceOnOtherFormat(*bytes, decoded ? *decoded : QString());
        return (advice.isEmpty() ? capture.error() : Error::badInput(advice)).at(path);
    }
    if (!capture->warning.isEmpty())
        capture->warning.prepend(path + u": "_s);
    return capture;
}

QString captureLineOf(const Traffic &traffic)
{
    const qint64 millis = traffic.time.toMSecsSinceEpoch();
    const QString time = QString::asprintf("%lld.%03lld000", millis / 1000, millis % 1000);
    const bool sent = traffic.direction == Direction::ToBoard;
    if (traffic.type->medium == Medium::Can) {
        // can-utils want the short name of an interface.
        static const QRegularExpression prefix(uR"(^.*[:/\s])"_s);
        return u"(%1) %2 %3 %4"_s.arg(
            time, QString(traffic.port).remove(prefix).left(15).leftJustified(1, u'_'),
            traffic.bytesText(), sent ? u"T" : u"R");
    }
    const QString port = QString::fromLatin1(QUrl::toPercentEncoding(traffic.port, "/:"));
    return u"%1 %2 %3 %4 %5"_s.arg(sent ? u">" : u"<", time, traffic.type->id, port,
                                   traffic.bytesText())
           + (traffic.chunk.isFrame() ? QString() : u" ! "_s + traffic.chunk.discardReason);
}

QString captureHeaderLine()
{
    return captureHeader + QString::number(captureVersion);
}

} // namespace relaydeck
