#include "protocols/modbus/point.h"

#include <bit>
#include <cmath>

namespace relaydeck::modbus {
namespace {

constexpr quint32 wordSize = 0x1'0000;

/// The lowest and the highest count.
std::pair<double, double> countsOf(Point::Type type)
{
    constexpr double largestFloatShown = 1e9;
    switch (type) {
    case Point::Type::U16:
        return {0, 0xFFFF};
    case Point::Type::S16:
        return {-0x8000, 0x7FFF};
    case Point::Type::U32:
        return {0, 0xFFFF'FFFF};
    case Point::Type::S32:
        return {-0x8000'0000LL, 0x7FFF'FFFF};
    case Point::Type::F32:
        break;
    }
    return {-largestFloatShown, largestFloatShown};
}

int decimalsOf(double number)
{
    constexpr int most = 6;
    QString digits = QString::number(number, 'f', most).section(u'.', 1);
    while (digits.endsWith(u'0'))
        digits.chop(1);
    return static_cast<int>(digits.size());
}

} // namespace

Point::Role Point::role() const
{
    if (bounds)
        return Role::SetPoint;
    return bits != 0 ? Role::Input : Role::Gauge;
}

Range Point::wholeRange() const
{
    const auto [least, most] = countsOf(type);
    Range whole{.unit = range.unit,
                .decimals =
                    std::max({decimalsOf(factor), decimalsOf(offset), type == Type::F32 ? 2 : 0})};
    whole.low = whole.rounded(least * factor + offset);
    whole.high = whole.rounded(most * factor + offset);
    return whole;
}

quint32 Point::rawIn(const Read &span, QByteArrayView bytes) const
{
    const qsizetype place = qsizetype(2) * (address - span.start);
    const quint32 first = wordAt(bytes, place);
    if (!isWide())
        return first;
    const quint32 second = wordAt(bytes, place + 2);
    return isLowFirst ? second * wordSize + first : first * wordSize + second;
}

QByteArray Point::bytesOf(quint32 raw) const
{
    const auto high = static_cast<quint16>(raw / wordSize);
    const auto low = static_cast<quint16>(raw);
    if (!isWide())
        return wordBytes({low});
    return isLowFirst ? wordBytes({low, high}) : wordBytes({high, low});
}

bool Point::meansNoValue(quint32 raw) const
{
    const quint32 lowest = isWide() ? 0x8000'0000 : 0x8000;
    return raw == invalid || (isSigned() && hasUsualCodes && (raw == lowest || raw == lowest - 1))
           || !std::isfinite(valueOf(raw));
}

double Point::valueOf(quint32 raw) const
{
    double counts = raw;
    if (type == Type::S16)
        counts = static_cast<qint16>(raw);
    if (type == Type::S32)
        counts = static_cast<qint32>(raw);
    if (type == Type::F32)
        counts = std::bit_cast<float>(raw);
    return counts * factor + offset;
}

quint32 Point::rawOf(double value) const
{
    const auto [least, most] = countsOf(type);
    const double counts = std::clamp((value - offset) / factor, least, most);
    if (type == Type::F32)
        return std::bit_cast<quint32>(static_cast<float>(counts));
    const auto raw = static_cast<quint32>(std::llround(counts));
    return isWide() ? raw : raw % wordSize;
}

Request Point::writing(double value) const
{
    if (bounds && bounds->writesMany)
        return WriteMany{read(), bytesOf(rawOf(value))};
    return WriteOne{table, address, static_cast<quint16>(rawOf(value))};
}

bool covers(const Read &span, const Point &point)
{
    return span.table == point.table && span.start <= point.address
           && point.address + point.read().count <= span.start + span.count;
}

QList<Read> planReads(QList<Point> points, const ReadLimits &limits)
{
    const Table firstTable = points.value(0).table;
    std::ranges::sort(points, {}, [firstTable](const Point &point) {
        return std::tuple(point.table != firstTable, point.address, point.isWide());
    });
    QList<Read> reads;
    for (const Point &point : std::as_const(points)) {
        const int end = point.address + point.read().count;
        Read *last = reads.isEmpty() ? nullptr : &reads.last();
        if (last && last->table == point.table && end - last->start <= limits.longest
            && point.address - (last->start + last->count) <= limits.longestGap)
            last->count = std::max(last->count, static_cast<quint16>(end - last->start));
        else
            reads.append(point.read());
    }
    return reads;
}

} // namespace relaydeck::modbus
