#pragma once

// What the journal and the list of runs, the two JSON files of a station's own state, share.

#include "app/core/jsonnode.h"
#include "protocols/common/relaymask.h"

#include <QJsonArray>

namespace relaydeck {

/// The root of a file of this version, or of an earlier one.
Result<JsonNode> parseStateFile(const QByteArray &bytes, int newestVersion);

QJsonArray numbersOf(RelayMask channels);
RelayMask maskIn(const JsonNode &numbers);

/// Milliseconds since the computer started; null for no time.
QJsonValue toJson(std::optional<Instant> time);
/// No further from `now` than the longest duration.
std::optional<Instant> instantIn(const JsonNode &node, Instant now);

/// For a table of values and their keys.
template <typename Table, typename Value>
QString keyIn(const Table &table, Value value)
{
    return std::ranges::find(table, value, &Table::value_type::first)->second;
}

/// An unknown key gives the table's first value.
template <typename Table>
auto valueIn(const Table &table, const QString &key)
{
    const auto found = std::ranges::find_if(table, [&key](auto row) { return row.second == key; });
    return (found == table.end() ? table.begin() : found)->first;
}

} // namespace relaydeck
