#include "ui/automation/weekview.h"

#include "app/command/sentence.h"
#include "app/core/background.h"
#include "app/core/duration.h"
#include "ui/automation/fields.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

namespace relaydeck {
namespace {

constexpr int daysShown = 7;
constexpr Millis weekTick = 1min;
constexpr double rowLines = 1.5;
constexpr double timesLines = 6.2;
constexpr int hoursADay = 24;
constexpr int hoursATick = 3;

} // namespace

WeekView::WeekView(Backend &backend)
    : m_backend(backend), m_tick(backend.clock(), [this] { refresh(); })
{
    setAccessibleName(tr("Week"));
    connect(&backend, &Backend::workspaceChanged, this, &WeekView::refresh);
}

void WeekView::refresh()
{
    if (!isVisible())
        return;
    m_tick.start(weekTick);
    const QTimeZone zone = m_backend.timeZone();
    const QDate today = m_backend.clock().wallTime().toTimeZone(zone).date();
    using Planned = std::pair<WeekPlan, QList<WeekRow>>;
    const Workspace workspace = m_backend.workspace();
    inBackground<Planned>([workspace, today, zone] {
        const WeekPlan plan = planWeek(workspace, today.startOfDay(zone), zone);
        return Planned(plan, rowsOf(plan, workspace.catalog(), today, zone));
    }).then(this, [this, job = ++m_lastJob, workspace](const Planned &planned) {
        if (job == m_lastJob && workspace == m_backend.workspace())
            take(planned.first, planned.second);
    });
}

void WeekView::take(const WeekPlan &plan, const QList<WeekRow> &rows)
{
    constexpr qsizetype mostNamed = 7;
    m_rows = rows;
    QStringList spoken;
    for (const RelayPlan &relay : plan.relays) {
        const QString name = wordsFor(relay.relay, m_backend.workspace().catalog());
        for (const RelayPlan::Period &period : relay.periods.mid(0, mostNamed))
            spoken.append(tr("%1: %2").arg(name, describe(period)));
    }
    m_remark = plan.relays.isEmpty()
                   ? tr("Nothing that goes by the clock or the sun "
                        "switches a relay on in these seven days.")
                   : tr("Pale bars depend on a condition, or on what a step "
                        "waits for. What goes by inputs and gauges alone is not drawn.");
    if (m_backend.workspace().automation().rulesPaused)
        m_remark.prepend(tr("The automation is paused, so none of this will happen.") + u' ');
    if (!plan.omitted.isEmpty())
        m_remark += u' '
                    + tr("These switch too often to be drawn: %1.")
                          .arg(plan.omitted.mid(0, mostNamed).join(u", ")
                               + (plan.omitted.size() > mostNamed ? u", …"_s : QString()));
    setAccessibleDescription((spoken << m_remark).join(u'\n'));
    setMinimumHeight(qRound(trackOf(m_rows.size()).top()) + lines(4));
    update();
}

QRectF WeekView::trackOf(qsizetype row) const
{
    const qsizetype day = row < m_rows.size() ? m_rows.at(row).day : daysShown;
    return {double(lines(10)),
            double(lines(0.5) + row * lines(rowLines) + (m_rows.isEmpty() ? 0 : day) * lines(0.5)),
            double(width() - lines(11.5)), double(lines(1.25))};
}

QRectF WeekView::barOf(const WeekRow::Bar &bar, qsizetype row) const
{
    constexpr double narrowest = 4;
    const QRectF track = trackOf(row);
    return {track.left() + bar.from * track.width(), track.top(),
            std::max((bar.to - bar.from) * track.width(), narrowest), track.height()};
}

QString WeekView::describe(const RelayPlan::Period &period) const
{
    const QString from = nearTimeInWords(period.from, m_backend);
    if (period.isOpenEnded)
        return tr("on from %1, by \"%2\"; no schedule ends it").arg(from, period.rule);
    return tr("%1 for %2, by \"%3\"")
        .arg(from, formatDuration(Millis(period.from.msecsTo(period.to))), period.rule);
}

bool WeekView::event(QEvent *event)
{
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto *help = static_cast<QHelpEvent *>(event);
    QString text;
    for (qsizetype row = 0; row < m_rows.size(); ++row) {
        for (const WeekRow::Bar &bar : m_rows.at(row).bars) {
            if (barOf(bar, row).adjusted(-3, 0, 3, 0).contains(help->pos()))
                text = describe(bar.period);
        }
    }
    QToolTip::showText(help->globalPos(), plainToolTip(capitalised(text)), this);
    return true;
}

void WeekView::paintHeading(QPainter &painter, qsizetype row) const
{
    const QRectF track = trackOf(row);
    painter.setFont(Label::fontFor(Label::Size::Small));
    painter.setPen(colorOf(Tone::Muted, palette()));
    for (int hour = 0; hour <= hoursADay; hour += hoursATick) {
        const double x = track.left() + track.width() * hour / hoursADay;
        painter.drawText(QRectF(x - lines(2), track.top(), lines(4), track.height()),
                         Qt::AlignHCenter | Qt::AlignBottom, u"%1:00"_s.arg(hour));
    }
}

void WeekView::paintRelay(QPainter &painter, qsizetype row) const
{
    const QRectF track = trackOf(row);
    const QColor card = palette().color(QPalette::Active, QPalette::Base);
    const QColor on = colorOf(Tone::On, palette());
    painter.fillRect(track, mixed(card, colorOf(Tone::Line, palette()), 0.4F));
    for (int hour = hoursATick; hour < hoursADay; hour += hoursATick)
        painter.fillRect(
            QRectF(track.left() + track.width() * hour / hoursADay, track.top(), 1, track.height()),
            card);
    painter.setFont(Label::fontFor(Label::Size::Small));
    const QList<WeekRow::Bar> &bars = m_rows.at(row).bars;
    for (qsizetype place = 0; place < bars.size(); ++place) {
        const bool isCertain = bars.at(place).period.isCertain;
        const QRectF bar = barOf(bars.at(place), row);
        painter.fillRect(bar, isCertain ? on : mixed(on, card, 0.55F));

        // The times stand in the bar or, if it is too short, in the room after it.
        const bool isInside = bar.width() >= lines(timesLines);
        const double next =
            place + 1 < bars.size() ? barOf(bars.at(place + 1), row).left() : track.right();
        const QRectF room = isInside ? bar : QRectF(bar.topRight(), QPointF(next, bar.bottom()));
        painter.setPen(isInside && isCertain ? card : colorOf(Tone::Plain, palette()));
        if (room.width() >= lines(timesLines))
            painter.drawText(room.adjusted(lines(0.3), 0, 0, 0), Qt::AlignVCenter,
                             bars.at(place).times);
    }
    if (const double now = shareOfDay(m_backend.clock().wallTime(), m_backend.timeZone());
        m_rows.at(row).day == 0)
        painter.fillRect(
            QRectF(track.left() + now * track.width() - 1, track.top() - 2, 2, track.height() + 4),
            colorOf(Tone::Accent, palette()));
}

void WeekView::paintEvent(QPaintEvent *event)
{
    QPainter painter(this);
    drawBox(painter, rect(), palette().color(QPalette::Active, QPalette::Base),
            colorOf(Tone::Line, palette()), lines(0.45));
    for (qsizetype row = 0; row < m_rows.size(); ++row) {
        const QRectF track = trackOf(row);
        if (track.bottom() < event->rect().top() || track.top() > event->rect().bottom())
            continue;
        const bool isHeading = m_rows.at(row).bars.isEmpty();
        painter.setFont(Label::fontFor(isHeading ? Label::Size::Strong : Label::Size::Normal));
        painter.setPen(colorOf(Tone::Plain, palette()));
        painter.drawText(
            QRectF(lines(isHeading ? 0.8 : 1.4), track.top(), lines(8), track.height()),
            Qt::AlignVCenter,
            painter.fontMetrics().elidedText(m_rows.at(row).name, Qt::ElideRight, lines(8)));
        isHeading ? paintHeading(painter, row) : paintRelay(painter, row);
    }
    const double bottom = trackOf(m_rows.size()).top();
    painter.setFont(font());
    painter.setPen(colorOf(Tone::Muted, palette()));
    painter.drawText(QRectF(lines(0.8), bottom + lines(0.4), width() - lines(1.6), lines(3.4)),
                     Qt::TextWordWrap, m_remark);
}

} // namespace relaydeck
