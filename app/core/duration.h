#pragma once

#include "app/core/result.h"

namespace relaydeck {

constexpr Millis longestDuration = 24h * 365;

/// Reads `250ms`, `5s`, `1,5s`, `2 min`, `2 hrs`, `1h30m`, `1h30`, `1:30` (minutes and seconds) or
/// `1:30:00`. A bare number is seconds.
Result<Millis> parseDuration(const QString &text);
/// As `parseDuration()`, but refuses zero.
Result<Millis> parsePositiveDuration(const QString &text);

/// "250 ms", "1.5 s", "1 h 30 min". Exact, so it reads back as the same value.
QString formatDuration(Millis duration);
/// As `formatDuration()`, but without spaces, for a script: "1h30min".
QString durationWord(Millis duration);

/// "1 min 18 s": rounded up to a second or, above an hour, to a minute.
QString formatTimeLeft(Millis remaining);

/// Reads a plain decimal number with a point or a comma. Refuses "1,000", which is ambiguous.
std::optional<double> parseDecimal(const QString &text);
std::optional<double> parseSignedDecimal(const QString &text);

} // namespace relaydeck
