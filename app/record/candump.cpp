#include "app/record/candump.h"

#include "app/core/clock.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

const QRegularExpression &recordForm()
{
    static const QRegularExpression form(uR"(
        (?: \( \s? (?: (?<seconds> \d{1,11} [.,] \d+ ) | (?<date> [\d-]{10} \s [\d:]{8} [.,] \d{3} ) \d* ) \) \s )?
        (?: (?<interface> [^\s\#(\[]+ ) \s )??
        (?: (?<way> [RT] ) X \s [B-] \s [E-] \s )?
        (?: (?<logged> [0-9A-F]+ \# \S* ) (?: \s (?<flag> [RT] ) )?
          | (?<id> [0-9A-F]{3} | [0-9A-F]{8} ) \s \[ (?<length> \d+ ) \]
            (?: \s (?<remote> remote \s request ) | (?<data> (?: \s [0-9A-F]{2} (?= \s | $ ) )* ) )
            (?: \s ERRORFRAME | \s ' .{0,8} ' )?
        ) (?: \s | $ ))"_s,
                                         QRegularExpression::CaseInsensitiveOption
                                             | QRegularExpression::ExtendedPatternSyntaxOption);
    return form;
}

Result<CanFrame> frameOf(const QRegularExpressionMatch &match)
{
    const QString length = match.captured(u"length");
    QString text = match.captured(u"logged");
    // candump gives the length of a CAN FD frame two digits.
    if (text.contains(u"##") || length.size() > 1)
        return Error::badInput(Text::tr("This is a CAN FD frame, which no board of ours uses."));
    const bool isRemote = match.hasCaptured(u"remote");
    if (text.isEmpty())
        text = match.captured(u"id") + u'#' + (isRemote ? u"R"_s : match.captured(u"data"));
    const std::optional<CanFrame> frame = CanFrame::fromText(text);
    if (!frame)
        return Error::badInput(
            Text::tr("This is not a CAN frame: write it like 11FF0A00#0900000000000000."));
    if (!length.isEmpty() && !isRemote && length.toInt() != frame->data.size())
        return Error::badInput(Text::tr("The frame's length is given as %1, but it has %n byte(s).",
                                        nullptr, static_cast<int>(frame->data.size()))
                                   .arg(length));
    return *frame;
}

QDateTime timeOf(const QRegularExpressionMatch &match)
{
    if (match.hasCaptured(u"seconds"))
        return timeFromSeconds(match.captured(u"seconds"));
    return QDateTime::fromString(match.captured(u"date").replace(u' ', u'T'), Qt::ISODateWithMs);
}

} // namespace

QDateTime timeFromSeconds(QString seconds)
{
    return utcFromMillis(qRound64(seconds.replace(u',', u'.').toDouble() * 1000));
}

bool looksLikeCandump(const QString &text)
{
    static const QRegularExpression sign(uR"(#|[0-9A-Fa-f]{3}\s+\[\d+\])"_s);
    return text.contains(sign);
}

Result<QList<CandumpRecord>> parseCandump(const QString &text)
{
    const QString tidy = text.simplified();
    // "11FF0A00#09 00 00"
    if (const std::optional<CanFrame> frame = CanFrame::fromText(tidy))
        return QList<CandumpRecord>{{.frame = *frame}};
    QList<CandumpRecord> records;
    for (qsizetype at = 0; at < tidy.size();) {
        const auto match = recordForm().match(tidy, at, QRegularExpression::NormalMatch,
                                              QRegularExpression::AnchorAtOffsetMatchOption);
        const Result<CanFrame> frame = frameOf(match);
        if (!frame)
            return frame.error();
        const QString way = (match.captured(u"way") + match.captured(u"flag")).toUpper();
        records.append({timeOf(match), match.captured(u"interface"), std::nullopt, *frame});
        if (!way.isEmpty())
            records.last().direction =
                way.startsWith(u'T') ? Direction::ToBoard : Direction::FromBoard;
        at = match.capturedEnd();
    }
    return records;
}

} // namespace relaydeck
