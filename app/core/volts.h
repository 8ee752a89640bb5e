#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Analog channels run from 0 to this.
constexpr double fullScaleVolts = 10;

/// Reads `7.5`, `7,5 V`, `250mV` or `75%`.
Result<double> parseVolts(const QString &text);
/// One in each word, except that a unit may be a word of its own.
Result<QList<double>> parseVoltages(const QStringList &words);
/// "7.50 V"
QString formatVolts(double volts);

} // namespace relaydeck
