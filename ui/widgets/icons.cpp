#include "ui/widgets/icons.h"

#include "app/core/keys.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QSvgRenderer>

namespace relaydeck {

/// The file in resources/icons, and the name in a desktop's theme.
constexpr auto keysOf(Glyph /*any*/)
{
    using enum Glyph;
    return std::to_array<Key<Glyph>>({{Add, "list-add"},
                                      {Alarm, "relaydeck-alarm"},
                                      {Automation, "system-run"},
                                      {Board, "relaydeck-board"},
                                      {Close, "window-close"},
                                      {Copy, "edit-copy"},
                                      {Demo, "relaydeck-demo"},
                                      {Document, "document-new"},
                                      {Down, "go-down"},
                                      {Edit, "document-edit"},
                                      {Erase, "edit-clear"},
                                      {Events, "view-list"},
                                      {Find, "edit-find"},
                                      {Frames, "relaydeck-frames"},
                                      {FullScreen, "view-fullscreen"},
                                      {Gauge, "relaydeck-gauge"},
                                      {Hide, "view-hidden"},
                                      {Info, "help-about"},
                                      {Keyboard, "input-keyboard"},
                                      {Lock, "changes-prevent"},
                                      {More, "relaydeck-more"},
                                      {Next, "go-next"},
                                      {Off, "relaydeck-off"},
                                      {On, "relaydeck-on"},
                                      {Open, "document-open"},
                                      {Overview, "view-grid"},
                                      {Pause, "media-playback-pause"},
                                      {Play, "media-playback-start"},
                                      {Previous, "go-previous"},
                                      {Pulse, "relaydeck-pulse"},
                                      {Quit, "application-exit"},
                                      {Redo, "edit-redo"},
                                      {Refresh, "view-refresh"},
                                      {Remove, "edit-delete"},
                                      {Save, "document-save"},
                                      {Scene, "relaydeck-scene"},
                                      {Select, "edit-select"},
                                      {Settings, "preferences-system"},
                                      {Star, "starred"},
                                      {Stop, "media-playback-stop"},
                                      {Timeline, "relaydeck-timeline"},
                                      {Timer, "appointment-soon"},
                                      {Undo, "edit-undo"},
                                      {Up, "go-up"}});
}

namespace {

class GlyphEngine final : public QIconEngine
{
public:
    GlyphEngine(Glyph glyph, bool prefersTheme) : m_glyph(glyph), m_prefersTheme(prefersTheme) {}

    QIconEngine *clone() const override { return new GlyphEngine(m_glyph, m_prefersTheme); }

    void paint(QPainter *painter, const QRect &area, QIcon::Mode mode, QIcon::State state) override
    {
        if (m_prefersTheme && QIcon::hasThemeIcon(keyOf(m_glyph)))
            return QIcon::fromTheme(keyOf(m_glyph))
                .paint(painter, area, Qt::AlignCenter, mode, state);
        const QColor color = QApplication::palette().color(
            mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
            mode == QIcon::Selected ? QPalette::HighlightedText : QPalette::Text);
        QFile file(u":/icons/%1.svg"_s.arg(keyOf(m_glyph)));
        if (!file.open(QIODevice::ReadOnly))
            return;
        painter->save();
        painter->setOpacity(painter->opacity() * color.alphaF());
        QSvgRenderer(file.readAll().replace("currentColor", color.name().toLatin1()))
            .render(painter, area);
        painter->restore();
    }

    QPixmap pixmap(const QSize &size, QIcon::Mode mode, QIcon::State state) override
    {
        QPixmap image(size);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        paint(&painter, image.rect(), mode, state);
        return image;
    }

private:
    Glyph m_glyph;
    bool m_prefersTheme;
};

} // namespace

QIcon menuIcon(Glyph glyph)
{
    return QIcon(new GlyphEngine(glyph, true));
}

QIcon ownIcon(Glyph glyph)
{
    return QIcon(new GlyphEngine(glyph, false));
}

} // namespace relaydeck
