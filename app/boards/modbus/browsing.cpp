#include "app/boards/modbus/browsing.h"

#include "app/boards/modbus/client.h"
#include "app/boards/modbus/registerlist.h"
#include "app/link/link.h"

namespace relaydeck::modbus {
namespace {

/// Each costs the line a timeout, if the device ignores what it does not have.
constexpr int mostSilences = 8;

Task<Outcome> readInto(Client *client, RegisterDump *dump, int place, int count, int tries)
{
    const Read span{dump->range.table(), static_cast<quint16>(dump->range.first + place),
                    static_cast<quint16>(count)};
    const Result<QByteArray> bytes = co_await client->read(span, tries);
    if (!bytes)
        co_return bytes.error();
    for (int index = 0; index < count; ++index)
        dump->words[place + index] = wordAt(*bytes, qsizetype(2) * index);
    co_return Done();
}

QString headingOf(const Point &point)
{
    return keyOf(point.type) + (point.isLowFirst ? u" low-first"_s : QString());
}

} // namespace

Result<RegisterRange> RegisterRange::parse(const QString &table, const QString &first,
                                           const QString &count)
{
    const Result<Table> chosen = parseTable(table);
    const Result<quint16> address = chosen ? parseAddress(first) : chosen.error();
    if (!address)
        return address.error();
    const RegisterRange range{*chosen == Table::HoldingRegisters, *address,
                              count.trimmed().toInt()};
    const Outcome sound = range.check();
    return sound ? Result(range) : sound.error();
}

Outcome RegisterRange::check() const
{
    if (count < 1 || count > mostRegistersInARead || first < 0 || first > 0x1'0000 - count)
        return Error::badInput(
            Text::tr("Read 1 to %1 registers, up to the address 65535.").arg(mostRegistersInARead));
    return Done();
}

std::optional<quint32> RegisterDump::rawOf(const Point &point) const
{
    const int place = point.address - range.first;
    if (point.table != range.table() || (point.isWide() && readStarts.contains(place + 1)))
        return std::nullopt;
    QByteArray bytes;
    for (int index = place; index < place + point.read().count; ++index) {
        if (words.value(index, refused) == refused)
            return std::nullopt;
        bytes += wordBytes({static_cast<quint16>(words.at(index))});
    }
    return point.rawIn(point.read(), bytes);
}

QString RegisterDump::textOf(const Point &point) const
{
    constexpr int digitsOfAFloat = 7;
    const std::optional<quint32> raw = rawOf(point);
    if (!raw)
        return {};
    const double value = point.valueOf(*raw);
    // A float of such a size is a misreading, and not worth its digits.
    if (point.type == Point::Type::F32 && (std::abs(value) < 1e-4 || std::abs(value) > 1e9))
        return QString::number(value, 'g', 2);
    return point.type == Point::Type::F32 ? QString::number(value, 'g', digitsOfAFloat)
                                          : numberText(value);
}

QList<Point> RegisterDump::readingsAt(qsizetype place) const
{
    QList<Point> points;
    for (const bool isLowFirst : {false, true}) {
        for (const Key<Point::Type> &type : keysOf(Point::Type())) {
            const Point point{range.table(), static_cast<quint16>(range.first + place), type.value,
                              isLowFirst};
            if (point.isWide() || !isLowFirst)
                points.append(point);
        }
    }
    return points;
}

QStringList RegisterDump::headings()
{
    QStringList all;
    for (const Point &point : RegisterDump().readingsAt(0))
        all.append(headingOf(point));
    return all;
}

QString RegisterDump::placeOf(const Point &point)
{
    return u"%1 %2, %3"_s.arg(tableWord(point.table)).arg(point.address).arg(headingOf(point));
}

Task<Outcome> browse(ScanContext context, std::shared_ptr<RegisterDump> dump)
{
    Client client(context);
    const int count = dump->range.count;
    dump->words.fill(RegisterDump::refused, count);
    const Read probe{dump->range.table(), static_cast<quint16>(dump->range.first),
                     static_cast<quint16>(count)};
    Outcome whole = co_await client.establish(probe);
    if (!whole)
        co_return whole;
    whole = co_await readInto(&client, dump.get(), 0, count, 2);
    if (whole || count == 1)
        co_return whole;

    // A map has holes, and a meter gives its floats only whole.
    int silences = 0;
    for (int place = 0; place < count && silences < mostSilences; place += 2) {
        const int size = std::min(2, count - place);
        dump->readStarts.append(place);
        const Outcome pair = co_await readInto(&client, dump.get(), place, size, 1);
        for (int index = 0; !pair && size == 2 && index < size; ++index) {
            dump->readStarts.append(place + index);
            [[maybe_unused]] const Outcome shownAsRefused =
                co_await readInto(&client, dump.get(), place + index, 1, 1);
        }
        silences += !pair && pair.error().kind == Error::Kind::Unreachable ? 1 : 0;
    }
    if (dump->words.count(RegisterDump::refused) == count)
        co_return whole;
    co_return Done();
}

} // namespace relaydeck::modbus
