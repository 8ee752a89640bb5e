#include "ui/widgets/icons.h"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPainterPath>
#include <QPalette>

#include <algorithm>

namespace relaydeck {
namespace {

constexpr double gridSize = 16;

struct Drawing {
    Glyph glyph;
    /// By the icon naming specification; empty where themes have none.
    const char *themeName;
    /// Strokes with semicolons between. One is a line through points, "x,y x,y", or an arc,
    /// "x,y,radius,start,sweep".
    const char *strokes;
};

constexpr Drawing drawings[] = {
    {Glyph::Add, "list-add", "8,3 8,13;3,8 13,8"},
    {Glyph::Automation, "system-run", "9,1.5 3.5,9 7.5,9 7,14.5 12.5,7 8.5,7 9,1.5"},
    {Glyph::Board, "",
     "4,4 12,4 12,12 4,12 4,4;6.5,2 6.5,4;9.5,2 9.5,4;6.5,12 6.5,14;9.5,12 9.5,14;"
     "2,8 4,8;12,8 14,8"},
    {Glyph::Close, "window-close", "4,4 12,12;12,4 4,12"},
    {Glyph::Copy, "edit-copy", "6,6 13.5,6 13.5,13.5 6,13.5 6,6;2.5,10 2.5,2.5 10,2.5"},
    {Glyph::Demo, "", "6,2 10,2;6.5,2 6.5,6.5 2.5,13.5 13.5,13.5 9.5,6.5 9.5,2;4.5,10.5 11.5,10.5"},
    {Glyph::Document, "document-new",
     "3.5,2 9.5,2 12.5,5 12.5,14 3.5,14 3.5,2;6,8 10,8;6,11 10,11"},
    {Glyph::Down, "go-down", "3.5,6 8,10.5 12.5,6"},
    {Glyph::Edit, "document-edit", "2.5,13.5 3,10.5 11,2.5 13.5,5 5.5,13 2.5,13.5"},
    {Glyph::Erase, "edit-clear",
     "1.5,8 5.5,3.5 14,3.5 14,12.5 5.5,12.5 1.5,8;7.5,6 11.5,10;11.5,6 7.5,10"},
    {Glyph::Events, "view-list",
     "6,4 13.5,4;6,8 13.5,8;6,12 13.5,12;2.5,4 3,4;2.5,8 3,8;2.5,12 3,12"},
    {Glyph::Find, "edit-find", "7,7,4.5,0,360;10.5,10.5 14,14"},
    {Glyph::Frames, "", "2.5,5.5 13.5,5.5 11,3;13.5,10.5 2.5,10.5 5,13"},
    {Glyph::FullScreen, "view-fullscreen",
     "2.5,6 2.5,2.5 6,2.5;10,2.5 13.5,2.5 13.5,6;13.5,10 13.5,13.5 10,13.5;"
     "6,13.5 2.5,13.5 2.5,10"},
    {Glyph::Gauge, "", "8,9,6,-35,250;8,9 11,6"},
    {Glyph::Hide, "view-hidden", "8,11.5,7.2,30,120;8,4.5,7.2,210,120;3,13 13,3"},
    {Glyph::Info, "help-about", "8,8,6.3,0,360;8,7.5 8,11;8,5 8,5.1"},
    {Glyph::Keyboard, "input-keyboard",
     "1.5,4 14.5,4 14.5,12 1.5,12 1.5,4;5,9.5 11,9.5;4.5,6.7 4.6,6.7;8,6.7 8.1,6.7;"
     "11.4,6.7 11.5,6.7"},
    {Glyph::Lock, "changes-prevent",
     "3.5,7.5 12.5,7.5 12.5,13.5 3.5,13.5 3.5,7.5;8,5,2.7,0,180;5.3,5 5.3,7.5;"
     "10.7,5 10.7,7.5"},
    {Glyph::More, "", "3,8,0.6,0,360;8,8,0.6,0,360;13,8,0.6,0,360"},
    {Glyph::Off, "", "8,8,5,0,360"},
    {Glyph::On, "", "8,8,5,0,360;8,8,2.2,0,360;8,8,1,0,360"},
    {Glyph::Open, "document-open", "2,13 2,3 6.5,3 8,5 14,5 14,13 2,13"},
    {Glyph::Overview, "view-grid",
     "2.5,2.5 6.5,2.5 6.5,6.5 2.5,6.5 2.5,2.5;"
     "9.5,2.5 13.5,2.5 13.5,6.5 9.5,6.5 9.5,2.5;"
     "2.5,9.5 6.5,9.5 6.5,13.5 2.5,13.5 2.5,9.5;"
     "9.5,9.5 13.5,9.5 13.5,13.5 9.5,13.5 9.5,9.5"},
    {Glyph::Pause, "media-playback-pause", "5.5,3.5 5.5,12.5;10.5,3.5 10.5,12.5"},
    {Glyph::Play, "media-playback-start", "4.5,3 12.5,8 4.5,13 4.5,3"},
    {Glyph::Pulse, "", "1.5,12 5,12 5,4 11,4 11,12 14.5,12"},
    {Glyph::Quit, "application-exit", "8,8.7,5.3,125,290;8,2 8,8"},
    {Glyph::Redo, "edit-redo", "10,3 13,6 10,9;13,6 6.5,6;6.5,9.5,3.5,90,180;6.5,13 10,13"},
    {Glyph::Refresh, "view-refresh", "8,8,5.3,35,300;13,2 13,5.5 9.5,5.5"},
    {Glyph::Remove, "edit-delete",
     "2.5,4.5 13.5,4.5;6,4.5 6,2.5 10,2.5 10,4.5;4,4.5 4.7,13.5 11.3,13.5 12,4.5"},
    {Glyph::Save, "document-save",
     "8,2 8,10;4.5,7 8,10.5 11.5,7;2.5,11 2.5,13.5 13.5,13.5 13.5,11"},
    {Glyph::Scene, "", "8,2.5 14,6 8,9.5 2,6 8,2.5;2,10 8,13.5 14,10"},
    {Glyph::Select, "edit-select", "4,2.5 12.5,9 8.5,9.7 6,13.5 4,2.5"},
    {Glyph::Settings, "preferences-system",
     "2,5 8.7,5;12.3,5 14,5;10.5,5,1.8,0,360;2,11 3.7,11;7.3,11 14,11;5.5,11,1.8,0,360"},
    {Glyph::Star, "starred",
     "8,2 9.9,6 14.2,6.5 11,9.5 11.8,13.8 8,11.7 4.2,13.8 5,9.5 1.8,6.5 6.1,6 8,2"},
    {Glyph::Timeline, "", "2,2.5 2,13.5 14,13.5;4.5,10.5 7,6.5 9.5,9 13.5,4"},
    {Glyph::Timer, "appointment-soon", "8,8,6.3,0,360;8,4.5 8,8 10.5,9.5"},
    {Glyph::Undo, "edit-undo", "6,3 3,6 6,9;3,6 9.5,6;9.5,9.5,3.5,-90,180;9.5,13 6,13"},
    {Glyph::Up, "go-up", "3.5,10 8,5.5 12.5,10"},
};

QPainterPath pathOf(const Drawing &drawing)
{
    QPainterPath path;
    for (const QByteArray &stroke : QByteArray(drawing.strokes).split(';')) {
        QPolygonF line;
        for (const QByteArray &point : stroke.split(' ')) {
            const QByteArrayList numbers = point.split(',');
            const QPointF place(numbers[0].toDouble(), numbers[1].toDouble());
            if (numbers.size() == 2) {
                line.append(place);
                continue;
            }
            const QPointF reach(numbers[2].toDouble(), numbers[2].toDouble());
            path.arcMoveTo({place - reach, place + reach}, numbers[3].toDouble());
            path.arcTo({place - reach, place + reach}, numbers[3].toDouble(),
                       numbers[4].toDouble());
        }
        path.addPolygon(line);
    }
    return path;
}

class GlyphEngine final : public QIconEngine
{
public:
    GlyphEngine(Glyph glyph, bool prefersTheme)
        : m_drawing(*std::ranges::find(drawings, glyph, &Drawing::glyph)),
          m_prefersTheme(prefersTheme && *m_drawing.themeName != 0)
    {
    }

    QIconEngine *clone() const override { return new GlyphEngine(m_drawing.glyph, m_prefersTheme); }

    void paint(QPainter *painter, const QRect &area, QIcon::Mode mode, QIcon::State state) override
    {
        if (const QIcon themed = m_prefersTheme
                                     ? QIcon::fromTheme(QString::fromLatin1(m_drawing.themeName))
                                     : QIcon();
            !themed.isNull())
            return themed.paint(painter, area, Qt::AlignCenter, mode, state);
        const QColor color = QApplication::palette().color(
            mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active,
            mode == QIcon::Selected ? QPalette::HighlightedText : QPalette::Text);
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(area.topLeft());
        painter->scale(area.width() / gridSize, area.height() / gridSize);
        painter->strokePath(pathOf(m_drawing),
                            QPen(color, 1.3, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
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
    const Drawing &m_drawing;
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
