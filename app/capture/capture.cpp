#include "app/capture/capture.h"

#include "app/boards/registry.h"
#include "app/core/clock.h"
#include "app/core/textfile.h"
#include "protocols/common/canframe.h"

#include <QRegularExpression>
#include <QUrl>

namespace relaydeck {
namespace {

constexpr auto captureHeader = "# relaydeck capture "_L1;

QDateTime timeOf(QString seconds)
{
    return utcFromMillis(qRound64(seconds.replace(u',', u'.').toDouble() * 1000));
}

Result<Traffic> parseLine(const QString &line)
{
    constexpr auto anyCase = QRegularExpression::CaseInsensitiveOption;
    static const QRegularExpression can(uR"(^\((\d{1,11}[.,]\d+)\) (\S+) (\S+#\S*)(?: ([RT]))?$)"_s,
                                        anyCase);
    static const QRegularExpression serial(
        uR"(^([<>]) (\d{1,11}[.,]\d+) (\S+) (\S+) ([0-9a-f ]+)(?:! (.+))?$)"_s, anyCase);
    if (const auto match = can.match(line); match.hasMatch()) {
        const std::optional<CanFrame> frame = CanFrame::fromText(match.captured(3));
        if (!frame)
            return Error::badInput(Text::tr("This is not a classic CAN frame."));
        const auto type =
            std::find_if(boardTypes().begin(), boardTypes().end(),
                         [](const BoardType &known) { return known.medium == Medium::Can; });
        Traffic traffic{timeOf(match.captured(1)),
                        match.captured(2),
                        &*type,
                        std::nullopt,
                        {frame->toPacket()}};
        if (match.hasCaptured(4))
            traffic.direction =
                match.captured(4).toUpper() == u"T" ? Direction::ToBoard : Direction::FromBoard;
        return traffic;
    }
    const auto match = serial.match(line);
    if (!match.hasMatch())
        return Error::badInput(
            Text::tr("This is neither a line of candump's log format nor of a Relaydeck capture."));
    const Result<const BoardType *> type = findBoardType(match.captured(3));
    const Result<QByteArray> bytes = type ? parseHex(match.captured(5), **type) : type.error();
    if (!bytes)
        return bytes.error();
    return Traffic{timeOf(match.captured(2)),
                   QUrl::fromPercentEncoding(match.captured(4).toUtf8()),
                   *type,
                   match.captured(1) == u">" ? Direction::ToBoard : Direction::FromBoard,
                   {*bytes, match.captured(6)}};
}

QString lineOf(const Traffic &traffic)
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

} // namespace

Result<QList<Traffic>> parseCapture(const QString &text)
{
    QList<Traffic> capture;
    int number = 0;
    for (const QStringView raw : QStringView(text).tokenize(u'\n')) {
        const QString place = Text::tr("line %1").arg(++number);
        const QString line = raw.toString().simplified();
        if (line.startsWith(captureHeader, Qt::CaseInsensitive)
            && line.mid(captureHeader.size()).toInt() > captureVersion)
            return Error::badInput(
                       Text::tr("It was written by a newer Relaydeck: update Relaydeck."))
                .at(place);
        if (line.isEmpty() || line.startsWith(u'#'))
            continue;
        const Result<Traffic> traffic = parseLine(line);
        if (!traffic)
            return traffic.error().at(place);
        capture.append(*traffic);
    }
    return capture;
}

Result<QList<Traffic>> readCapture(const QString &path)
{
    const Result<DecodedText> text = readTextFile(path, captureSizeLimit);
    if (!text)
        return text.error();
    const Result<QList<Traffic>> capture = parseCapture(text->text);
    return capture ? capture : capture.error().at(path);
}

Outcome CaptureWriter::open(const QString &path)
{
    m_file.setFileName(path);
    if (!m_file.open(QIODevice::WriteOnly))
        return Error::badInput(Text::tr("Cannot write %1: %2.").arg(path, m_file.errorString()));
    return Done();
}

Outcome CaptureWriter::write(const Traffic &traffic)
{
    QString text = lineOf(traffic) + u'\n';
    // A capture of CAN alone gets no header, so that every tool of can-utils takes it.
    if (traffic.type->medium != Medium::Can && !std::exchange(m_hasHeader, true))
        text.prepend(captureHeader + QString::number(captureVersion) + u'\n');
    const QByteArray bytes = text.toUtf8();
    if (m_file.pos() + bytes.size() > captureSizeLimit)
        return Error::badInput(Text::tr("%1 has reached %2 MiB, the limit of a capture.")
                                   .arg(m_file.fileName())
                                   .arg(captureSizeLimit >> 20U));
    if (m_file.error() != QFile::NoError || m_file.write(bytes) != bytes.size())
        return Error::badInput(
            Text::tr("Cannot write %1: %2.").arg(m_file.fileName(), m_file.errorString()));
    return Done();
}

} // namespace relaydeck
