#include "app/core/statefile.h"

#include "app/core/duration.h"
#include "app/core/jsontext.h"
#include "app/core/textfile.h"

#include <cmath>

namespace relaydeck {

Result<JsonNode> parseStateFile(const QByteArray &bytes, int newestVersion)
{
    constexpr int nestingLimit = 8;
    const Result<QString> text = decodeText(bytes);
    const Result<ParsedJson> json = text ? parseJsonText(*text, nestingLimit) : text.error();
    if (!json)
        return json.error();
    const JsonNode root(json->document.object());
    if (const double version = root[u"version"_s].number(0); version < 1 || version > newestVersion)
        return Error::badInput(
            Text::tr("It has no version from 1 to %1, so it is damaged or of a newer Relaydeck.")
                .arg(newestVersion));
    return root;
}

QJsonArray numbersOf(RelayMask channels)
{
    QJsonArray numbers;
    for (const int index : channels.indices())
        numbers.append(numberOf(index));
    return numbers;
}

RelayMask maskIn(const JsonNode &numbers)
{
    RelayMask channels;
    for (const JsonNode &item : numbers.items()) {
        if (const double number = item.number(0); number >= 1 && number <= RelayMask::capacity)
            channels.set(indexOf(static_cast<int>(number)));
    }
    return channels;
}

QJsonValue toJson(std::optional<Instant> time)
{
    return time ? qint64(time->time_since_epoch().count()) : QJsonValue();
}

std::optional<Instant> instantIn(const JsonNode &node, Instant now)
{
    if (!node.exists())
        return std::nullopt;
    const double millis = std::clamp(node.number(0), toJson(now - longestDuration - 1ms).toDouble(),
                                     toJson(now + longestDuration).toDouble());
    return Instant(Millis(std::llround(millis)));
}

QDateTime timeIn(const JsonNode &node)
{
    const QDateTime time = QDateTime::fromString(node.text(), Qt::ISODateWithMs).toUTC();
    if (!time.isValid())
        node.addError(Text::tr("This must be a date and a time."));
    return time;
}

} // namespace relaydeck
