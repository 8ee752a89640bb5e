#include "app/boards/devices/parts.h"
#include "app/boards/modbus/options.h"
#include "app/boards/modbus/registerlist.h"
#include "app/device/names.h"

#include <cmath>

namespace relaydeck {
namespace {

using modbus::Point;

constexpr qsizetype mostPoints = 128;
constexpr double largestValue = 1e12;

double valueAt(const JsonNode &node, double fallback)
{
    const double number = node.number(fallback);
    if (std::abs(number) <= largestValue)
        return number;
    node.addError(Text::tr("That number is too large."));
    return fallback;
}

std::optional<std::pair<double, double>> endsAt(const JsonNode &node)
{
    const QList<JsonNode> ends = node.items();
    if (ends.size() == 2 && valueAt(ends[0], 0) < valueAt(ends[1], 0))
        return std::pair(valueAt(ends[0], 0), valueAt(ends[1], 0));
    if (node.exists())
        node.addError(Text::tr("This must be two numbers in [ ], the lower first."));
    return std::nullopt;
}

void readNames(const JsonNode &node, Point &point)
{
    const QMap<QString, JsonNode> names = node.members();
    for (const auto &[key, name] : names.asKeyValueRange()) {
        bool isNumber = false;
        const qint64 value = key.toLongLong(&isNumber, key.startsWith(u"0x") ? 16 : 10);
        if (!isNumber || std::abs(double(value)) > largestValue)
            name.addError(Text::tr("Write it like {\"0\": \"Off\", \"1\": \"Heating\"}."));
        else if (name.accept(checkStoredName(name.text().simplified())))
            point.names.insert(value, name.text().simplified());
    }
}

void readBounds(const JsonNode &node, Point &point)
{
    const JsonNode lowest = node[u"lowest"_s];
    const JsonNode highest = node[u"highest"_s];
    const QString function = node[u"function"_s].text().trimmed().toLower();
    if (!node.exists())
        return;
    const bool writesMany = QStringList{u"16"_s, u"10"_s, u"10h"_s, u"0x10"_s}.contains(function);
    const Point::Bounds bounds{valueAt(lowest, 0), valueAt(highest, 0), writesMany};
    const Range whole = point.wholeRange();
    const auto isHeld = [&point](double value) {
        const double slack = point.range.step() / 100;
        return std::abs(point.range.rounded(value) - value) < slack
               && (point.type == Point::Type::F32
                   || std::abs(point.valueOf(point.rawOf(value)) - value) < slack);
    };
    if (!lowest.exists() || !highest.exists() || bounds.lowest > bounds.highest)
        node.addError(
            Text::tr("Nothing is written without bounds: give \"lowest\" and \"highest\"."));
    else if (bounds.lowest < whole.low || bounds.highest > whole.high || !isHeld(bounds.lowest)
             || !isHeld(bounds.highest))
        node.addError(Text::tr("The bounds must be values that the point can hold, from %1 to %2.")
                          .arg(whole.format(whole.low), whole.format(whole.high)));
    else if (point.type != Point::Type::F32 && point.range.digits() < whole.digits())
        node.addError(Text::tr("A set point needs all the decimals of its factor."));
    else if (!writesMany && !QStringList{u"6"_s, u"06"_s, u"06h"_s, u"0x06"_s}.contains(function))
        node.addError(Text::tr("Give the \"function\" that the device takes: 6, or 16 (10h)."));
    else if (point.isWide() && !writesMany)
        node.addError(
            Text::tr("A 32-bit value is written whole, which takes the function 16 (10h)."));
    else if (point.table != modbus::Table::HoldingRegisters || point.bits != 0)
        node.addError(Text::tr("Only a whole holding register can be written."));
    else if (!point.names.isEmpty()
             && (double(point.names.firstKey()) < bounds.lowest
                 || double(point.names.lastKey()) > bounds.highest))
        node.addError(Text::tr("One of its named values is outside these bounds."));
    point.bounds = bounds;
}

Point pointFrom(const JsonNode &node)
{
    Point point{.factor = node[u"factor"_s].number(1),
                .offset = valueAt(node[u"offset"_s], 0),
                .range = {.unit = node[u"unit"_s].text().trimmed()},
                .valid = endsAt(node[u"valid"_s]),
                .name = node[u"name"_s].text().simplified()};
    node[u"name"_s].accept(checkNewName(point.name));
    if (const auto table = modbus::parseTable(node[u"table"_s].text());
        node[u"table"_s].accept(table))
        point.table = *table;
    if (const auto address = modbus::parseAddress(node[u"address"_s].text());
        node[u"address"_s].accept(address))
        point.address = *address;
    const int ofASheet = point.table == modbus::Table::InputRegisters ? 30'001 : 40'001;
    if (node[u"address"_s].text().trimmed() == QString::number(point.address)
        && point.address >= ofASheet && point.address < ofASheet + 9999)
        node[u"address"_s].addError(
            Text::tr("A sheet's %1 is %2 on the wire. If it really is %1, write 0x%3.")
                .arg(point.address)
                .arg(point.address - ofASheet)
                .arg(point.address, 0, 16));
    if (const auto type = fromKey<Point::Type>(node[u"type"_s].text(u"u16"_s).trimmed().toLower()))
        point.type = *type;
    else
        node[u"type"_s].addError(Text::tr("It is u16, s16, u32, s32 or f32."));
    const QString order = node[u"order"_s].text(u"high-first"_s).trimmed().toLower();
    point.isLowFirst = order == u"low-first";
    if (!point.isLowFirst && order != u"high-first")
        node[u"order"_s].addError(Text::tr("It is high-first or low-first."));
    if (!node.accept(modbus::checkPoint(point)))
        point.factor = 1;

    point.range = point.wholeRange();
    point.range.decimals = wholeNumberAt(node[u"decimals"_s], 0, 6, *point.range.decimals);
    if (const auto dial = endsAt(node[u"dial"_s]))
        std::tie(point.range.low, point.range.high) = *dial;
    const JsonNode invalid = node[u"invalid"_s];
    point.hasUsualCodes = invalid.text().toLower() != u"none";
    if (const Result<quint32> code = modbus::parseCode(invalid.text(), point);
        invalid.exists() && point.hasUsualCodes && invalid.accept(code))
        point.invalid = *code;
    if (const JsonNode bit = node[u"bit"_s]; bit.text().toLower() == u"any")
        point.bits = ~0U;
    else if (bit.exists())
        point.bits = 1U << static_cast<quint32>(wholeNumberAt(bit, 0, point.isWide() ? 31 : 15, 0));
    readNames(node[u"values"_s], point);
    readBounds(node[u"write"_s], point);
    if (point.role() != Point::Role::Gauge && point.valid)
        node[u"valid"_s].addError(Text::tr("Only a gauge has a valid range."));
    return point;
}

/// Compares what a reply says of a point with the example's word for it.
void checkValue(const JsonNode &expected, const Point &point, quint32 raw)
{
    const double value = point.valueOf(raw);
    QString found = point.range.format(value);
    bool fits = false;
    if (point.role() == Point::Role::Input)
        found = raw == point.invalid ? u"none"_s : (raw & point.bits) != 0 ? u"on"_s : u"off"_s;
    else if (point.meansNoValue(raw))
        found = u"none"_s;
    else if (const QString word = expected.text().toLower();
             word != u"none" && std::ranges::none_of(point.names, [&word](const QString &name) {
                 return name.toLower() == word;
             }))
        fits = std::abs(expected.number(0) - value) <= point.range.step() * 0.51;
    else if (std::abs(value) <= largestValue)
        found = point.names.value(std::llround(value), found);
    if (!fits && found.compare(expected.text(), Qt::CaseInsensitive) != 0)
        expected.addError(
            Text::tr("The file makes %1 of that reply, not %2.").arg(found, expected.text()));
}

void checkExample(const JsonNode &example, const QList<Point> &points)
{
    using namespace modbus;
    const QMap<QString, JsonNode> values = example[u"values"_s].members();
    const JsonNode sent = example[u"request"_s];
    const JsonNode answered = example[u"reply"_s];
    const std::optional<Frame> frame = Frame::from(bytesAt(sent));
    const std::optional<Request> request = frame ? decodeRequest(frame->pdu) : std::nullopt;
    if (!request)
        return sent.addError(Text::tr("This is no whole request with the right CRC."));
    if (values.isEmpty())
        return example.addError(Text::tr("Say what it reads or writes, under \"values\"."));
    const Read *span = std::get_if<Read>(&*request);
    const std::optional<Response> response = responseTo(*frame, bytesAt(answered));
    const Contents *contents = response ? std::get_if<Contents>(&*response) : nullptr;
    if (span && (!contents || contents->bytes.size() != span->size()))
        return answered.addError(
            Text::tr("This is no whole reply to that request with the right CRC."));
    for (const auto &[name, expected] : values.asKeyValueRange()) {
        const auto point = findByName(points, name, &Point::name);
        if (point == points.end())
            expected.addError(noSuchName(name, namesOf(points)).message);
        else if (span && covers(*span, *point))
            checkValue(expected, *point, point->rawIn(*span, contents->bytes));
        else if (span)
            expected.addError(Text::tr(
                "The request does not read this point: compare their tables and addresses."));
        else if (!point->bounds)
            expected.addError(Text::tr("This point has no \"write\"."));
        else if (const QByteArray ours = encode(point->writing(valueAt(expected, 0)));
                 ours != frame->pdu)
            sent.addError(Text::tr("For that value the file sends %1.")
                              .arg(toHex(Frame{.unit = frame->unit, .pdu = ours}.toBytes())));
    }
}

} // namespace

void readModbusPart(const JsonNode &root, DeviceFile &file)
{
    using namespace modbus;
    static const QList<Setting> options = connectionOptions();
    file.defaults.insert(relaysKey, 0);
    for (const QLatin1StringView key : {addressKey, relaysKey, inputsKey, firstCoilKey,
                                        firstInputKey, gapKey, timeoutKey, pollKey}) {
        const Result<qint64> value =
            std::ranges::find(options, key, &Setting::key)->parse(root[key].text());
        if (root[key].exists() && root[key].accept(value))
            file.defaults.insert(key, *value);
    }
    file.limits = {
        wholeNumberAt(root[u"longest-read"_s], 1, mostRegistersInARead, mostRegistersInARead),
        wholeNumberAt(root[u"longest-gap"_s], 0, mostRegistersInARead, 0)};
    const JsonNode points = root[u"points"_s];
    if (points.items().size() > mostPoints)
        return points.addError(Text::tr("There can be up to %1.").arg(mostPoints));
    for (const JsonNode &node : points.items()) {
        const Point point = pointFrom(node);
        if (findByName(file.points, point.name, &Point::name) != file.points.end())
            node[u"name"_s].addError(Text::tr("Another point has this name."));
        file.points.append(point);
    }
    const Layout layout{.points = file.points};
    const qsizetype gauges = layout.pointsAs(Point::Role::Gauge).size();
    const qint64 inputs =
        layout.pointsAs(Point::Role::Input).size() + file.defaults.value(inputsKey);
    if (gauges + inputs + file.defaults.value(relaysKey) == 0)
        points.addError(Text::tr("Give the device a point to read, a relay or an input."));
    if (std::max<qint64>(gauges, inputs) > RelayMask::capacity)
        points.addError(Text::tr("A board can have up to %1 gauges, and as many inputs.")
                            .arg(RelayMask::capacity));
    for (const JsonNode &example : root[u"examples"_s].items())
        checkExample(example, file.points);
}

} // namespace relaydeck
