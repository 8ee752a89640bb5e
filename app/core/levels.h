#pragma once

// Analog values as people type them.

#include "app/core/result.h"
#include "protocols/common/range.h"

namespace relaydeck {

/// A unit as it is compared: without letter case, spaces and the degree sign.
QString unitKey(const QString &unit);
/// Reads a number followed by this unit. Empty for any other text.
std::optional<double> amountIn(const QString &unit, const QString &text);

/// Reads `7.5`, `7,5 V`, `250mV`, `12mA` or `75%`, as far as the range has that unit. A bare number
/// is in the range's unit. A range that starts above zero, as 4 to 20 mA does, also accepts levels
/// down to zero.
Result<double> parseLevel(const QString &text, const Range &range);
/// As `parseLevel()`, for the difference between two levels.
Result<double> parseDistance(const QString &text, const Range &range);

/// One level for each word, except that a unit may be a word of its own. Fails on a word that
/// would suit no analog output.
Result<QStringList> splitLevels(const QStringList &words);
Result<QList<double>> parseLevels(const QStringList &texts, const Range &range);

} // namespace relaydeck
