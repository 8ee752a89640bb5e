#include "ui/panel/gauge.h"

#include "ui/dialogs/gaugedialog.h"
#include "ui/panel/channelfooter.h"
#include "ui/panel/namelabel.h"
#include "ui/widgets/icons.h"

#include <QBoxLayout>
#include <QMenu>
#include <QPainter>
#include <QPainterPath>

namespace relaydeck {
namespace {

constexpr double startAngle = 210;
constexpr double sweep = 240;
constexpr std::size_t trendPoints = 61;
constexpr Millis trendStep = 2s;

Tone toneOf(Band band, Tone normal)
{
    return band == Band::Alarm ? Tone::Danger : band == Band::Warning ? Tone::Warning : normal;
}

QString markOf(Band band, Certainty certainty)
{
    if (band != Band::Normal)
        return band == Band::Alarm ? u"‼ "_s : u"! "_s;
    return certainty == Certainty::Stale ? u"? "_s : QString();
}

} // namespace

Gauge::Gauge(PanelContext &context, const BoardAccess &board, const TileSpec &spec)
    : ChannelTile(context, board, spec, tr("More for analog input %1")),
      m_value(new Label({}, Tone::Plain, isCompact() ? Label::Size::Strong : Label::Size::Heading)),
      m_band(new Label({}, Tone::Muted, Label::Size::Small)),
      m_dial(new QWidget),
      m_trend(new QWidget),
      m_tick(board.backend().clock(), [this] { update(); })
{
    nameLabel().setFocusPolicy(Qt::TabFocus);
    setFocusProxy(&nameLabel());
    m_trend->setToolTip(tr("The last 2 minutes"));
    m_trend->setHidden(isOnPage());
    m_band->ignoreTextWidth();
    titleRow().addWidget(&nameLabel(), 1);

    auto *body = new QWidget;
    auto *grid = bare<QGridLayout>(body, 0.1);
    const double dialSize = isOnPage() ? 5.8 : 4.8;
    m_dial->setFixedSize(zoomed(dialSize), zoomed(dialSize * 0.92));
    grid->addWidget(m_band, 1, 0);
    grid->addWidget(m_trend, 2, 0);
    grid->addWidget(m_dial, 0, 1, isOnPage() ? 4 : 3, 1);
    grid->addWidget(new ChannelFooter(board, id(), isOnPage()), 3, 0, 1, isOnPage() ? 1 : 2);
    grid->setRowStretch(isOnPage() ? 0 : 2, 1);
    grid->setColumnStretch(0, 1);
    column().addWidget(body, 1);
    body->setHidden(isCompact());
    if (isCompact()) {
        m_value->setFixedWidth(lines(5.5));
        m_value->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        titleRow().addWidget(m_value);
    } else {
        m_value->ignoreTextWidth();
        grid->addWidget(m_value, 0, 0);
        QFont large = m_value->font();
        large.setPointSizeF(large.pointSizeF() * (isOnPage() ? 1.45 : 1));
        m_value->setFont(large);
    }
    board.follow(id(), this, [this] { refresh(); });
}

void Gauge::refresh()
{
    const Channel &input = channel();
    const Band band = input.isKnown() ? input.band : Band::Normal;
    QString value =
        input.certainty == Certainty::Unknown ? u"?"_s : input.scale().format(input.value);
    QString words = band == Band::Normal ? input.caption : wordsFor(band);
    const QString limit =
        input.preferences.bands.limitWords(band, input.scale().apply(input.value));
    if (input.noValue) {
        value = tr("no value");
        words = wordsFor(input.noValue->kind);
    }
    // A compact tile has no room for words, and colour must not be the only sign.
    const QString mark = isCompact() && !input.noValue ? markOf(band, input.certainty) : QString();
    const Tone tone = input.noValue ? Tone::Warning : toneOf(band, Tone::Plain);
    const QString reason = input.noValue ? input.noValue->text : QString();
    m_value->display(mark + value, input.isKnown() || input.noValue ? tone : Tone::Muted);
    m_band->display(limit.isEmpty() || input.noValue
                        ? words
                        : tr("%1: %2 %3").arg(words, limit, input.scale().shown.unit),
                    tone);
    setTone(tone);
    setToolTip(reason.isEmpty() ? reason : plainToolTip(reason));
    setAccessibleName(u"%1: %2"_s.arg(input.name, value));
    const QString described = input.isKnown() ? words : wordsFor(input.certainty);
    setAccessibleDescription(input.noValue ? reason : described);
    update();
}

void Gauge::fillMenu(QMenu &menu, QMenu &setUp)
{
    menu.addAction(menuIcon(Glyph::Gauge), tr("S&cale, dial and alarms…"), this,
                   [this] { editGauge(this, board(), id()); });
    menu.addAction(menuIcon(Glyph::Refresh), tr("&Forget the minimum and maximum"), this,
                   [this] { board().backend().ask(request::ForgetExtremes{board().id(), id()}); });
    ChannelTile::fillMenu(menu, setUp);
}

void Gauge::paintEvent(QPaintEvent *event)
{
    ChannelTile::paintEvent(event);
    if (isCompact())
        return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const auto placeOf = [this](const QWidget *part) {
        return QRectF(part->mapTo(this, QPoint()), part->size());
    };
    drawDial(painter, placeOf(m_dial));
    if (!isOnPage())
        drawTrend(painter, placeOf(m_trend).adjusted(0, 2, -2, -2));
}

void Gauge::drawDial(QPainter &painter, const QRectF &area) const
{
    const Channel &input = channel();
    const Range dial = input.preferences.dialOn(input.range);
    const double radius = area.width() * 0.39;
    const QPointF centre(area.center().x(), area.top() + area.width() / 2);
    const auto shareOf = [&dial](double shown) {
        return std::clamp(dial.shareOf(shown), 0.0, 1.0);
    };
    const auto arc = [&](double from, double to, double distance, Tone tone, double width) {
        const QPointF reach(distance * radius, distance * radius);
        painter.setPen(QPen(colorOf(tone, palette()), width * radius, Qt::SolidLine, Qt::RoundCap));
        painter.drawArc(QRectF(centre - reach, centre + reach),
                        qRound((startAngle - from * sweep) * 16),
                        -std::max(1, qRound((to - from) * sweep * 16)));
    };

    arc(0, 1, 1, Tone::Line, 0.2);
    const Bands &bands = input.preferences.bands;
    for (const auto &[limit, end, tone] : {std::tuple(bands.warningBelow, 0.0, Tone::Lit),
                                           {bands.warningAbove, 1.0, Tone::Lit},
                                           {bands.alarmBelow, 0.0, Tone::Danger},
                                           {bands.alarmAbove, 1.0, Tone::Danger}}) {
        if (limit)
            arc(std::min(end, shareOf(*limit)), std::max(end, shareOf(*limit)), 1.21, tone, 0.06);
    }
    QFont small = m_band->font();
    small.setPointSizeF(small.pointSizeF() * 0.9);
    painter.setFont(small);
    painter.setPen(colorOf(Tone::Muted, palette()));
    painter.drawText(area, Qt::AlignLeft | Qt::AlignBottom, QString::number(dial.low, 'g', 5));
    painter.drawText(area, Qt::AlignRight | Qt::AlignBottom, QString::number(dial.high, 'g', 5));
    if (input.certainty != Certainty::Unknown && !input.noValue)
        arc(0, shareOf(input.scale().apply(input.value)), 1,
            input.isKnown() ? toneOf(input.band, Tone::Accent) : Tone::Muted, 0.2);
}

void Gauge::drawTrend(QPainter &painter, const QRectF &area)
{
    const qint64 now = board().backend().clock().wallTime().toMSecsSinceEpoch();
    const auto timeOf = [now](std::size_t point) {
        return now - trendStep.count() * qint64(trendPoints - 1 - point);
    };
    const Series series = context().traces().between({board().id(), id()}, timeOf(0), now);
    std::array<double, trendPoints> levels{};
    double low = qInf();
    double high = -qInf();
    for (std::size_t point = 0; point < trendPoints; ++point) {
        const Piece *piece = series.pieceAt(timeOf(point));
        levels[point] = piece ? piece->figures.mean().value_or(qQNaN()) : qQNaN();
        low = std::fmin(low, levels[point]);
        high = std::fmax(high, levels[point]);
    }
    // Noise is not stretched to look like a trend.
    const double span = std::max(high - low, 10 * channel().range.noise());
    QPainterPath line;
    for (std::size_t point = 1; point < trendPoints; ++point) {
        const auto placeOf = [&](std::size_t own) {
            return QPointF(area.left() + area.width() * double(own) / (trendPoints - 1),
                           area.center().y()
                               - area.height() * (levels[own] - (low + high) / 2) / span);
        };
        if (!std::isnan(levels[point - 1] + levels[point]))
            line.addPolygon(QPolygonF({placeOf(point - 1), placeOf(point)}));
    }
    painter.setPen(colorOf(Tone::Line, palette()));
    painter.drawLine(area.bottomLeft(), area.bottomRight());
    painter.strokePath(
        line, QPen(colorOf(channel().isKnown() ? Tone::Accent : Tone::Muted, palette()), 1.3));
    if (high > low || std::isnan(levels.front()) != std::isnan(levels.back()))
        m_tick.start(trendStep);
}

} // namespace relaydeck
