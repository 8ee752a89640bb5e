#pragma once

#include <QColor>

class QPalette;

namespace relaydeck {

enum class Theme { System, Light, Dark };

/// Sets the application's style and palette.
void applyTheme(Theme theme);

/// What a colour means. Widgets ask for a tone, never for a colour, so every theme works.
enum class Tone { Plain, Muted, Line, Accent, On, Lit, Warning, Danger };

QColor colorOf(Tone tone, const QPalette &palette);
/// A card's background, lightly tinted with the tone.
QColor tintOf(Tone tone, const QPalette &palette);
/// Colours that tell the series of a chart apart: cool ones from 0 upwards, warm ones from -1 down.
QColor seriesColor(qsizetype number, const QPalette &palette);
QColor mixed(const QColor &from, const QColor &to, float share);

/// Sizes come from the font: this many lines of the application's text, in pixels.
int lines(double count);

} // namespace relaydeck
