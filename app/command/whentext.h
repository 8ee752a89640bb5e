#pragma once

#include "app/command/when.h"

namespace relaydeck {

/// To a millionth, with no exponent and no zeros at the end.
QString decimalOf(double value);

/// A threshold as its gauge shows it.
struct GaugeLevel {
    bool isAbove = true;
    QString level{};
    /// Empty for the default.
    QString hysteresis{};
    QString unit{};
    /// Empty for none.
    QString until{};

    static GaugeLevel of(const when::Crosses &crossing, const Scale &scale);
    /// The same threshold as `parseWhen()` takes it: at the terminal, if the gauge's unit cannot
    /// say that a shown value is meant.
    GaugeLevel writable(const Scale &scale) const;
    /// "below 20% hysteresis 2%", "below 20% until 80%"
    QString toText() const;
};

/// "input Bench/Door", "online Bench": the ways to write the start of a trigger or a condition that
/// has a subject, best first.
QStringList openingsOf(const When &when, const Vocabulary &vocabulary);

/// Text that `parseWhen()` reads back as `when`. The vocabulary must have its subject.
QString printWhen(const When &when, const Vocabulary &vocabulary);

} // namespace relaydeck
