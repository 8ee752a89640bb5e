#pragma once

#include "app/command/when.h"

namespace relaydeck {

/// A threshold as its gauge shows it.
struct GaugeLevel {
    bool isAbove = true;
    QString level{};
    /// Empty for the default.
    QString hysteresis{};
    /// The gauge's unit, or the terminal's if `parseWhen()` would not accept the gauge's.
    QString unit{};

    static GaugeLevel of(const when::Crosses &crossing, const Scale &scale);
    /// "below 20% hysteresis 2%"
    QString toText() const;
};

/// "input Bench/Door", "online Bench": the ways to write the start of a trigger or a condition that
/// has a subject, best first.
QStringList openingsOf(const When &when, const Vocabulary &vocabulary);

/// Text that `parseWhen()` reads back as `when`. The vocabulary must have its subject.
QString printWhen(const When &when, const Vocabulary &vocabulary);

} // namespace relaydeck
