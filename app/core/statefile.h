#pragma once

// What the JSON files of a station's own state share.

#include "app/core/jsonnode.h"
#include "protocols/common/relaymask.h"

#include <QDateTime>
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

/// A wall-clock time in ISO form.
QDateTime timeIn(const JsonNode &node);

} // namespace relaydeck
