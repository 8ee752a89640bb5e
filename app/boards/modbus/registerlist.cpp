#include "app/boards/modbus/registerlist.h"

#include "app/core/duration.h"
#include "app/core/text.h"

#include <QRegularExpression>

#include <cmath>

namespace relaydeck::modbus {
namespace {

constexpr int mostDecimals = 6;
constexpr double largestNumber = 1e13;

/// Without an exponent, and without zeros at its end.
QString plainNumber(double value)
{
    static const QRegularExpression zeros(uR"(\.?0+$)"_s);
    return QString::number(value + 0.0, 'f', mostDecimals).remove(zeros);
}

QString endsOf(const Range &range)
{
    return u" from %1 to %2"_s.arg(plainNumber(range.low), plainNumber(range.high));
}

std::optional<double> numberIn(const QString &text)
{
    const std::optional<double> number = parseSignedDecimal(QString(text).replace(u'−', u'-'));
    return number && std::abs(*number) <= largestNumber
               ? std::optional(plainNumber(*number).toDouble())
               : std::nullopt;
}

std::optional<qint64> wholeNumberIn(QString text)
{
    text = text.trimmed().toLower().replace(u'−', u'-');
    const bool isHex = text.startsWith(u"0x") || text.endsWith(u'h');
    bool fits = false;
    const qint64 number =
        (text.endsWith(u'h') ? text.chopped(1) : text).toLongLong(&fits, isHex ? 16 : 10);
    return fits ? std::optional(number) : std::nullopt;
}

QString codeText(const Point &point)
{
    if (point.type == Point::Type::F32)
        return u"0x"_s + QString::number(*point.invalid, 16);
    return plainNumber(Point{.type = point.type}.valueOf(*point.invalid));
}

/// Takes ` invalid CODE` and ` valid LOW to HIGH`, in either order.
Outcome parseChecks(QString text, Point &own)
{
    static const QRegularExpression invalid(uR"( invalid (\S+))"_s);
    static const QRegularExpression valid(uR"( valid (?:from )?(\S+) to (\S+))"_s);
    if (const auto match = invalid.match(text); match.hasMatch()) {
        own.hasUsualCodes = match.captured(1) != u"none";
        const Result<quint32> code = parseCode(match.captured(1), own);
        if (own.hasUsualCodes && !code)
            return code.error();
        if (code)
            own.invalid = *code;
        text.remove(match.capturedStart(), match.capturedLength());
    }
    if (const auto match = valid.match(text); match.hasMatch()) {
        const std::optional<double> low = numberIn(match.captured(1));
        const std::optional<double> high = numberIn(match.captured(2));
        if (!low || !high || *low >= *high)
            return Error::badInput(Text::tr("The valid range is two numbers, the lower first."));
        own.valid = {*low, *high};
        text.remove(match.capturedStart(), match.capturedLength());
    }
    if (!text.isEmpty())
        return Error::badInput(
            Text::tr("End a register like: invalid -999 valid -30 to 60. Each may stand once."));
    return Done();
}

Result<Point> parseRegister(const QString &text)
{
    static const QRegularExpression form(
        uR"(^(input|holding) (0x[0-9a-f]+|\d+)(?: ((?:(?:un)?signed|[us]16|[usf]32)(?: low-first)?))?)"_s
        uR"((?: [x×*] ?(\S+))?)"_s
        uR"((?: in (\S+))?(?: from (\S+) to (\S+))?((?: (?:in)?valid .+)?)$)"_s,
        QRegularExpression::CaseInsensitiveOption);
    const auto match = form.match(text);
    if (!match.hasMatch())
        return Error::badInput(
            Text::tr("Write a register like: input 1 signed x0.1 in °C from -40 to 80. It starts "
                     "with input or holding and its address; the rest may be left out."));
    const Result<quint16> address = parseAddress(match.captured(2));
    if (!address)
        return address.error();
    const QString type = match.captured(3).toLower().section(u' ', 0, 0);
    Point own{.table = *parseTable(match.captured(1)),
              .address = *address,
              .type = fromKey<Point::Type>(type).value_or(type == u"signed" ? Point::Type::S16
                                                                            : Point::Type::U16),
              .isLowFirst = match.captured(3).contains(u' '),
              .factor = match.hasCaptured(4) ? numberIn(match.captured(4)).value_or(0) : 1,
              .range = {.unit = match.captured(5)}};
    if (const Outcome sound = checkPoint(own); !sound)
        return sound.error();
    own.range = own.wholeRange();
    if (const Outcome checks = parseChecks(match.captured(8).toLower(), own); !checks)
        return checks.error();
    if (!match.hasCaptured(6))
        return own;
    const std::optional<double> low = numberIn(match.captured(6));
    const std::optional<double> high = numberIn(match.captured(7));
    if (!low || !high || *low >= *high)
        return Error::badInput(Text::tr("The gauge's ends are two numbers, the lower first."));
    own.range.low = *low;
    own.range.high = *high;
    return own;
}

} // namespace

Result<Table> parseTable(const QString &text)
{
    for (const Table table : {Table::InputRegisters, Table::HoldingRegisters}) {
        if (text.trimmed().toLower() == tableWord(table))
            return table;
    }
    return Error::badInput(Text::tr("The table is input (function 04) or holding (function 03)."));
}

QString tableWord(Table table)
{
    return table == Table::InputRegisters ? u"input"_s : u"holding"_s;
}

Result<quint16> parseAddress(const QString &text)
{
    const qint64 address = wholeNumberIn(text).value_or(-1);
    if (address < 0 || address > 0xFFFF)
        return Error::badInput(Text::tr("An address is 0 to 65535."));
    return static_cast<quint16>(address);
}

Result<quint32> parseCode(const QString &text, const Point &point)
{
    const qint64 span = point.isWide() ? 0x1'0000'0000 : 0x1'0000;
    const std::optional<qint64> code = wholeNumberIn(text);
    if (!code || *code < -span / 2 || *code >= span)
        return Error::badInput(Text::tr("After \"invalid\", give the number that the register "
                                        "holds when it has no value, such as -999 or 0xFFFF."));
    if (point.type == Point::Type::F32 && text.trimmed() == QString::number(*code))
        return Point{.type = point.type}.rawOf(static_cast<double>(*code));
    return static_cast<quint32>((*code + span) % span);
}

Outcome checkPoint(const Point &point)
{
    static const QRegularExpression badUnit(uR"(^[\d.,+-]|["#;\s])"_s);
    const QString &unit = point.range.unit;
    if (point.isWide() && point.address == 0xFFFF)
        return Error::badInput(
            Text::tr("A 32-bit value takes two addresses, and the last is 65535."));
    if (point.isLowFirst && !point.isWide())
        return Error::badInput(Text::tr("Only a 32-bit value has an order of words."));
    if (point.factor < 0.000001 || point.factor > 1000)
        return Error::badInput(Text::tr("The factor must be from 0.000001 to 1000."));
    if (unit.size() > Range::longestUnit || unit.contains(badUnit)
        || std::ranges::any_of(unit, isControlCharacter))
        return Error::badInput(
            Text::tr(
                "A unit has up to %1 characters, starts with no number, and has no space, \" or #.")
                .arg(Range::longestUnit));
    return Done();
}

Result<QList<Point>> parseRegisters(const QString &text)
{
    constexpr qsizetype longestList = 4000;
    if (text.size() > longestList)
        return Error::badInput(
            Text::tr("That is too long: the limit is %1 characters.").arg(longestList));
    QList<Point> registers;
    for (const QString &item : QString(text).replace(u'\n', u';').split(u';')) {
        if (item.trimmed().isEmpty())
            continue;
        const Result<Point> parsed = parseRegister(item.simplified());
        if (!parsed)
            return parsed.error().at(u"\"%1\""_s.arg(item.simplified().left(60)));
        registers.append(*parsed);
    }
    if (registers.size() > mostRegisters)
        return Error::badInput(Text::tr("A board can have up to %1 gauges.").arg(mostRegisters));
    return registers;
}

QString printRegisters(const QList<Point> &registers)
{
    QStringList items;
    for (const Point &own : registers) {
        QString &item = items.emplace_back(u"%1 %2"_s.arg(tableWord(own.table)).arg(own.address));
        if (own.type != Point::Type::U16)
            item += u' ' + (own.type == Point::Type::S16 ? u"signed"_s : keyOf(own.type));
        if (own.isLowFirst)
            item += u" low-first"_s;
        if (own.factor != 1)
            item += u" x"_s + plainNumber(own.factor);
        if (!own.range.unit.isEmpty())
            item += u" in "_s + own.range.unit;
        const QString ends = endsOf(own.range);
        if (ends != endsOf(own.wholeRange()))
            item += ends;
        if (own.invalid)
            item += u" invalid "_s + codeText(own);
        if (!own.hasUsualCodes)
            item += u" invalid none"_s;
        if (own.valid)
            item += u" valid %1 to %2"_s.arg(plainNumber(own.valid->first),
                                             plainNumber(own.valid->second));
    }
    return items.join(u"; ");
}

} // namespace relaydeck::modbus
