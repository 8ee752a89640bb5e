#include "app/boards/modbus/registerlist.h"

#include "app/core/duration.h"
#include "app/core/text.h"

#include <QRegularExpression>

#include <cmath>

namespace relaydeck::modbus {
namespace {

constexpr int mostDecimals = 6;
constexpr double largestNumber = 1e9;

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

Range wholeRangeOf(const AnalogRegister &own)
{
    Range range{.unit = own.range.unit,
                .decimals = static_cast<int>(plainNumber(own.factor).section(u'.', 1).size())};
    range.low = range.rounded(own.valueOf(own.isSigned ? 0x8000 : 0));
    range.high = range.rounded(own.valueOf(own.isSigned ? 0x7FFF : 0xFFFF));
    return range;
}

/// The word that the register holds, typed in hex, or as a number with or without a sign.
std::optional<quint16> codeIn(QString text)
{
    bool fits = false;
    const bool isHex = text.startsWith(u"0x") || text.endsWith(u'h');
    const int code = text.replace(u'−', u'-').remove(u'h').toInt(&fits, isHex ? 16 : 10);
    return fits && code >= -0x8000 && code <= 0xFFFF ? std::optional(static_cast<quint16>(code))
                                                     : std::nullopt;
}

/// Takes ` invalid CODE` and ` valid LOW to HIGH`, in either order.
Outcome parseChecks(QString text, AnalogRegister &own)
{
    static const QRegularExpression invalid(uR"( invalid (\S+))"_s);
    static const QRegularExpression valid(uR"( valid (?:from )?(\S+) to (\S+))"_s);
    if (const auto match = invalid.match(text); match.hasMatch()) {
        own.hasUsualCodes = match.captured(1) != u"none";
        own.invalid = codeIn(match.captured(1));
        if (own.hasUsualCodes && !own.invalid)
            return Error::badInput(Text::tr("After \"invalid\", give the number that the register "
                                            "holds when it has no value, such as -999 or 0xFFFF."));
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

Result<AnalogRegister> parseRegister(const QString &text)
{
    static const QRegularExpression form(
        uR"(^(input|holding) (0x[0-9a-f]+|\d+)(?: (signed|unsigned))?(?: [x×*] ?(\S+))?)"_s
        uR"((?: in (\S+))?(?: from (\S+) to (\S+))?((?: (?:in)?valid .+)?)$)"_s,
        QRegularExpression::CaseInsensitiveOption);
    const auto match = form.match(text);
    if (!match.hasMatch())
        return Error::badInput(
            Text::tr("Write a register like: input 1 signed x0.1 in °C from -40 to 80. It starts "
                     "with input or holding and its address; the rest may be left out."));
    bool fits = false;
    const QString address = match.captured(2);
    AnalogRegister own{.table = match.captured(1).toLower() == u"input" ? Table::InputRegisters
                                                                        : Table::HoldingRegisters,
                       .address = address.toUShort(
                           &fits, address.startsWith(u"0x", Qt::CaseInsensitive) ? 16 : 10),
                       .isSigned = match.captured(3).toLower() == u"signed",
                       .factor = match.hasCaptured(4) ? numberIn(match.captured(4)).value_or(0) : 1,
                       .range = {.unit = match.captured(5)}};
    if (!fits)
        return Error::badInput(Text::tr("An address is 0 to 65535."));
    if (own.factor <= 0 || own.factor > 1000)
        return Error::badInput(Text::tr("The factor must be from 0.000001 to 1000."));
    static const QRegularExpression badUnit(uR"(^[\d.,+-]|["#])"_s);
    const QString &unit = own.range.unit;
    if (unit.size() > Range::longestUnit || unit.contains(badUnit)
        || std::ranges::any_of(unit, isControlCharacter))
        return Error::badInput(
            Text::tr("A unit has up to %1 characters, starts with no number, and has no \" or #.")
                .arg(Range::longestUnit));
    own.range = wholeRangeOf(own);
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

Result<QList<AnalogRegister>> parseRegisters(const QString &text)
{
    constexpr qsizetype longestList = 4000;
    if (text.size() > longestList)
        return Error::badInput(
            Text::tr("That is too long: the limit is %1 characters.").arg(longestList));
    QList<AnalogRegister> registers;
    for (const QString &item : QString(text).replace(u'\n', u';').split(u';')) {
        if (item.trimmed().isEmpty())
            continue;
        const Result<AnalogRegister> parsed = parseRegister(item.simplified());
        if (!parsed)
            return parsed.error().at(u"\"%1\""_s.arg(item.simplified().left(60)));
        registers.append(*parsed);
    }
    if (registers.size() > mostRegisters)
        return Error::badInput(Text::tr("A board can have up to %1 gauges.").arg(mostRegisters));
    return registers;
}

QString printRegisters(const QList<AnalogRegister> &registers)
{
    QStringList items;
    for (const AnalogRegister &own : registers) {
        QString &item = items.emplace_back(
            u"%1 %2"_s.arg(own.table == Table::InputRegisters ? u"input" : u"holding")
                .arg(own.address));
        if (own.isSigned)
            item += u" signed"_s;
        if (own.factor != 1)
            item += u" x"_s + plainNumber(own.factor);
        if (!own.range.unit.isEmpty())
            item += u" in "_s + own.range.unit;
        const QString ends = endsOf(own.range);
        if (ends != endsOf(wholeRangeOf(own)))
            item += ends;
        if (own.invalid)
            item += u" invalid %1"_s.arg(own.isSigned ? static_cast<qint16>(*own.invalid)
                                                      : *own.invalid);
        if (!own.hasUsualCodes)
            item += u" invalid none"_s;
        if (own.valid)
            item += u" valid %1 to %2"_s.arg(plainNumber(own.valid->first),
                                             plainNumber(own.valid->second));
    }
    return items.join(u"; ");
}

} // namespace relaydeck::modbus
