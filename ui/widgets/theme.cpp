#include "ui/widgets/theme.h"

#include "ui/widgets/flatstyle.h"

#include <QApplication>
#include <QFontMetrics>
#include <QPalette>

namespace relaydeck {
namespace {

QPalette paletteOf(const QColor &window, const QColor &card, const QColor &text,
                   const QColor &accent)
{
    QPalette palette(card, window);
    palette.setColor(QPalette::Base, card);
    palette.setColor(QPalette::AlternateBase, mixed(card, window, 0.6F));
    palette.setColor(QPalette::ToolTipBase, card);
    palette.setColor(QPalette::PlaceholderText, mixed(text, card, 0.45F));
    palette.setColor(QPalette::Highlight, accent);
    palette.setColor(QPalette::HighlightedText, card);
    palette.setColor(QPalette::Link, accent);
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, mixed(text, card, 0.6F));
    }
    return palette;
}

} // namespace

void applyTheme(Theme theme)
{
    if (!qobject_cast<FlatStyle *>(QApplication::style()))
        QApplication::setStyle(new FlatStyle);
    switch (theme) {
    case Theme::Light:
        return QApplication::setPalette(paletteOf(0xF2F3F5, 0xFFFFFF, 0x1F2430, 0x2560E0));
    case Theme::Dark:
        return QApplication::setPalette(paletteOf(0x181B21, 0x242832, 0xE4E7EC, 0x78A4FF));
    case Theme::System:
        QApplication::setPalette(QPalette()); // Nothing set: the desktop's own.
        // A desktop that has none leaves Qt's grey.
        if (QApplication::palette().window() == QApplication::style()->standardPalette().window())
            applyTheme(Theme::Light);
    }
}

QColor colorOf(Tone tone, const QPalette &palette)
{
    const QColor card = palette.color(QPalette::Active, QPalette::Base);
    const QColor text = palette.color(QPalette::Active, QPalette::Text);
    const bool dark = card.lightness() < text.lightness();
    switch (tone) {
    case Tone::Muted:
        return mixed(text, card, 0.38F);
    case Tone::Line:
        return mixed(text, card, 0.84F);
    case Tone::Accent:
        return palette.color(QPalette::Active, QPalette::Highlight);
    case Tone::On:
        return dark ? 0x45C274 : 0x15803D;
    case Tone::Lit:
        return 0xF59E0B;
    case Tone::Warning:
        return dark ? 0xF2B04E : 0xA84C08;
    case Tone::Danger:
        return dark ? 0xFF7B72 : 0xC62828;
    case Tone::Plain:
        break;
    }
    return text;
}

QColor tintOf(Tone tone, const QPalette &palette)
{
    return mixed(palette.color(QPalette::Active, QPalette::Base), colorOf(tone, palette), 0.08F);
}

QColor seriesColor(qsizetype number, const QPalette &palette)
{
    static const QList<QColor> colors{0x2560E0, 0xC0268F, 0x0F9488, 0x5B6B85,
                                      0x8A7A10, 0x7E57C2, 0x15803D, 0xE8862A};
    const QColor color = colors[(number % colors.size() + colors.size()) % colors.size()];
    const QColor text = palette.color(QPalette::Active, QPalette::Text);
    const bool dark =
        palette.color(QPalette::Active, QPalette::Base).lightness() < text.lightness();
    return dark ? mixed(color, text, 0.3F) : color;
}

QColor mixed(const QColor &from, const QColor &to, float share)
{
    return QColor::fromRgbF(std::lerp(from.redF(), to.redF(), share),
                            std::lerp(from.greenF(), to.greenF(), share),
                            std::lerp(from.blueF(), to.blueF(), share));
}

int lines(double count)
{
    return qRound(count * QFontMetrics(QApplication::font()).height());
}

} // namespace relaydeck
