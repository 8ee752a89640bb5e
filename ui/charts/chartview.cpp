#include "ui/charts/chartview.h"

#include "ui/charts/channelchooser.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QMouseEvent>

#include <numeric>

namespace relaydeck {
namespace {

constexpr Millis shortestDrawingDelay = 250ms;
constexpr Millis longestDrawingDelay = 3s;

constexpr Millis shortestChart = 100ms;
constexpr Millis longestChart = 3660 * 24h;
constexpr double wheelZoom = 0.85;

} // namespace

ChartView::ChartView(PanelContext &context, const QString &name)
    : m_context(context),
      m_span{now() - Millis(2min).count(), now()},
      m_feed(context),
      m_plot(new ChartPlot),
      m_readOut(new Label({}, Tone::Muted, Label::Size::Small)),
      m_chooser(new ChannelChooser(context.backend())),
      m_tick(context.backend().clock(), [this] { refresh(); })
{
    m_plot->setAccessibleName(name);
    m_plot->setAccessibleDescription(
        tr("Left and Right pan, plus and minus zoom, Space sets a cursor, Escape removes both."));
    m_plot->setFocusPolicy(Qt::StrongFocus);
    m_plot->installEventFilter(this);
    m_readOut->ignoreTextWidth();
    m_chooser->hide();
    auto *column = bare<QVBoxLayout>(nullptr, 0);
    column->addWidget(m_plot, 1);
    column->addWidget(m_readOut);
    auto *row = bare<QHBoxLayout>(this);
    row->addLayout(column, 1);
    row->addWidget(m_chooser);

    connect(&m_feed, &ChartFeed::arrived, this, &ChartView::refresh);
    connect(&context.backend(), &Backend::workspaceChanged, this, [this] { m_tick.start(0ms); });
    connect(&context.backend(), &Backend::happened, this, [this](const Event &event) {
        const bool isShown =
            std::ranges::count(m_chart.channels, event.boardId, &ChannelKey::board) > 0;
        if (isShown && m_follows && !std::exchange(m_hasNews, true))
            m_tick.start(std::clamp(timeOfPixels(1), shortestDrawingDelay, longestDrawingDelay));
    });
    connect(m_chooser, &ChannelChooser::edited, this, [this](const Chart &chart) {
        setChart(chart);
        emit chartEdited();
    });
}

qint64 ChartView::now() const
{
    return m_context.backend().clock().wallTime().toMSecsSinceEpoch();
}

Millis ChartView::timeOfPixels(int pixels) const
{
    return m_span.length() * pixels / std::max(m_plot->width(), 1);
}

void ChartView::setChart(const Chart &chart)
{
    if (std::exchange(m_chart, chart) == chart)
        return;
    m_chooser->setChart(chart);
    refresh();
}

void ChartView::makePassive()
{
    setAttribute(Qt::WA_TransparentForMouseEvents);
    m_plot->setFocusPolicy(Qt::NoFocus);
    m_readOut->hide();
}

void ChartView::showChooser(bool isShown)
{
    m_chooser->setVisible(isShown);
    if (isShown)
        m_chooser->setFocus();
}

TimeSpan ChartView::span() const
{
    return m_follows ? TimeSpan{now() - m_span.length().count(), now()} : m_span;
}

void ChartView::setSpan(TimeSpan span)
{
    m_follows = span.to >= now() - timeOfPixels(1).count();
    m_span = {span.to - std::clamp(span.length(), shortestChart, longestChart).count(), span.to};
    refresh();
}

void ChartView::setFollowing(bool follows)
{
    m_span = span();
    m_follows = follows;
    refresh();
}

QString ChartView::datesOf(TimeSpan span) const
{
    const QTimeZone zone = m_context.backend().timeZone();
    const QDateTime from = QDateTime::fromMSecsSinceEpoch(span.from, zone);
    const QDateTime to = QDateTime::fromMSecsSinceEpoch(span.to, zone);
    const QString day = Millis(now() - span.from) < 300 * 24h ? u"d MMM "_s : u"d MMM yyyy "_s;
    QString time = span.length() < 1h ? u"HH:mm:ss"_s : u"HH:mm"_s;
    if (span.length() > 20 * 24h)
        time.clear();
    return tr("%1 to %2")
        .arg(QLocale().toString(from, day + time).trimmed(),
             QLocale().toString(to, from.date() == to.date() ? time : day + time).trimmed());
}

void ChartView::refresh()
{
    if (!isVisible())
        return;
    const Backend &backend = m_context.backend();
    ChartContent content{.channels = ChartChannel::of(m_chart.channels, backend),
                         .shading = m_chart.shading,
                         .span = span(),
                         .zone = backend.timeZone()};
    content.series = m_feed.read(content.channels, content.span, timeOfPixels(2));
    m_plot->draw(content);
    showReadOut();
    m_hasNews = false;
    if (!m_feed.trouble().isEmpty())
        m_tick.start(longestDrawingDelay);
    else if (m_follows)
        m_tick.start(std::max(timeOfPixels(1), shortestDrawingDelay));
    emit redrawn();
}

void ChartView::showReadOut()
{
    const ChartContent &shown = content();
    if (!m_pointer && !m_feed.trouble().isEmpty())
        return m_readOut->display(m_feed.trouble(), Tone::Warning);
    if (!m_feed.isUpToDate() && !m_pointer)
        return m_readOut->display(tr("Reading the history…"), Tone::Muted);
    if (!m_pointer || shown.channels.isEmpty())
        return m_readOut->display(
            shown.channels.isEmpty()
                ? tr("Choose what to show under Channels.")
                : tr("Point to read the values, click to set cursors, drag to pan, turn the wheel "
                     "to zoom."),
            Tone::Muted);
    QStringList parts{QLocale().toString(QDateTime::fromMSecsSinceEpoch(*m_pointer, shown.zone),
                                         m_span.length() < 10min ? u"ddd d MMM HH:mm:ss.zzz"
                                                                 : u"ddd d MMM HH:mm:ss")};
    QStringList reasons;
    for (qsizetype place = 0; place < shown.channels.size(); ++place) {
        const Piece *piece = shown.series[place].pieceAt(*m_pointer);
        parts.append(shown.channels[place].name + u' ' + shown.channels[place].valueInWords(piece));
        if (piece && piece->hasGap())
            reasons.append(piece->gap);
    }
    reasons.removeDuplicates();
    if (m_cursors.size() == 2)
        parts.insert(1,
                     tr("A to B %1").arg(roughDuration(Millis(m_cursors[1] - m_cursors[0]), 24h)));
    m_readOut->display((parts + reasons).join(u"  ·  "), Tone::Plain);
}

void ChartView::point(std::optional<qint64> time)
{
    m_plot->mark(m_pointer = time, m_cursors);
    showReadOut();
}

void ChartView::setCursors(QList<qint64> cursors)
{
    std::ranges::sort(cursors);
    m_cursors = cursors;
    point(m_pointer);
    emit redrawn();
}

// A third starts afresh.
void ChartView::placeCursor(qint64 time, Millis reach)
{
    QList<qint64> cursors = m_drag && m_drag->otherCursors ? *m_drag->otherCursors : m_cursors;
    if (cursors.size() == 2)
        cursors.clear();
    const TimeSpan shown = content().span;
    cursors.append(snapped(std::clamp(time, shown.from, shown.to), reach, content().series));
    m_pointer = cursors.last();
    setCursors(cursors);
}

void ChartView::zoom(double factor, qint64 around)
{
    const TimeSpan before = span();
    const qint64 length = qRound64(double(before.length().count()) * factor);
    const qint64 to = around + qRound64(double(before.to - around) * factor);
    setSpan({to - length, to});
}

void ChartView::handleMouse(const QMouseEvent &event)
{
    const int x = qRound(event.position().x());
    const qint64 time = m_plot->timeAt(x);
    const Millis reach = timeOfPixels(lines(0.6));
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        m_drag = {x, content().span};
        for (qsizetype place = 0; place < m_cursors.size(); ++place) {
            if (std::chrono::abs(Millis(m_cursors[place] - time)) <= reach)
                m_drag->otherCursors = m_cursors.mid(place == 0 ? 1 : 0, 1);
        }
    }
    if (!m_drag)
        return point(time);
    m_drag->hasMoved = m_drag->hasMoved || std::abs(x - m_drag->startX) > lines(0.3);
    const bool isOver = event.type() == QEvent::MouseButtonRelease;
    if (m_drag->hasMoved && !m_drag->otherCursors) {
        const qint64 shift = m_plot->timeAt(m_drag->startX) - time;
        setSpan({m_drag->span.from + shift, m_drag->span.to + shift});
    } else if (m_drag->hasMoved || isOver) {
        placeCursor(time, reach);
    }
    if (isOver)
        m_drag.reset();
}

bool ChartView::handleKey(int key)
{
    const TimeSpan before = span();
    const qint64 middle = std::midpoint(before.from, before.to);
    const qint64 step = before.length().count() / (key == Qt::Key_Left ? -10 : 10);
    switch (key) {
    case Qt::Key_Left:
    case Qt::Key_Right:
        setSpan({before.from + step, before.to + step});
        break;
    case Qt::Key_Plus:
    case Qt::Key_Minus:
        zoom(key == Qt::Key_Plus ? 0.5 : 2, m_follows ? before.to : middle);
        break;
    case Qt::Key_Space:
        placeCursor(m_pointer.value_or(middle), before.length() / 20);
        return true;
    case Qt::Key_Escape:
        if (m_cursors.isEmpty())
            return false;
        setCursors({});
        return true;
    default:
        return false;
    }
    point(std::midpoint(span().from, span().to));
    return true;
}

bool ChartView::eventFilter(QObject * /*plot*/, QEvent *event)
{
    switch (event->type()) {
    case QEvent::MouseButtonPress:
    case QEvent::MouseMove:
    case QEvent::MouseButtonRelease:
        handleMouse(*static_cast<QMouseEvent *>(event));
        return true;
    case QEvent::Wheel: {
        const auto *wheel = static_cast<QWheelEvent *>(event);
        // At the right edge, a chart that follows the present goes on doing so.
        const bool isAtTheEnd = m_follows && wheel->position().x() > m_plot->width() * 0.85;
        zoom(std::pow(wheelZoom, wheel->angleDelta().y() / 120.0),
             isAtTheEnd ? now() : m_plot->timeAt(wheel->position().x()));
        return true;
    }
    case QEvent::KeyPress:
        return handleKey(static_cast<QKeyEvent *>(event)->key());
    case QEvent::Leave:
        point(std::nullopt);
        return false;
    case QEvent::Resize:
        m_tick.start(0ms);
        return false;
    default:
        return false;
    }
}

QImage ChartView::picture(const QString &title)
{
    m_plot->mark({}, {});
    const auto marking = qScopeGuard([this] { point(m_pointer); });
    const auto textOf = [this](qint64 time) {
        return QLocale().toString(QDateTime::fromMSecsSinceEpoch(time, content().zone),
                                  u"d MMMM yyyy HH:mm");
    };
    return m_plot->picture(
        title, tr("%1 to %2").arg(textOf(content().span.from), textOf(content().span.to)));
}

} // namespace relaydeck
