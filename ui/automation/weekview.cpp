#include "ui/automation/weekview.h"

#include "app/command/sentence.h"
#include "app/core/background.h"
#include "app/core/duration.h"
#include "ui/automation/fields.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QHelpEvent>
#include <QLocale>
#include <QPainter>
#include <QToolTip>

namespace relaydeck {
namespace {

constexpr int daysShown = 7;
constexpr Millis weekTick = 1min;
constexpr double rowLines = 1.5;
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
    m_days.clear();
    for (int day = 0; day <= daysShown; ++day)
        m_days.append(today.addDays(day).startOfDay(zone));
    inBackground<WeekPlan>(std::bind_front(planWeek, m_backend.workspace(), m_days.first(), zone))
        .then(this,
              [this, job = ++m_lastJob, workspace = m_backend.workspace()](const WeekPlan &plan) {
                  if (job == m_lastJob && workspace == m_backend.workspace())
                      take(plan);
              });
}

void WeekView::take(const WeekPlan &plan)
{
    constexpr qsizetype mostNamed = 7;
    QStringList names;
    QStringList spoken;
    for (const RelayPlan &relay : plan.relays) {
        names.append(wordsFor(relay.relay, m_backend.workspace().catalog()));
        for (const RelayPlan::Period &period : relay.periods.mid(0, mostNamed))
            spoken.append(tr("%1: %2").arg(names.last(), describe(period)));
    }
    m_rows.clear();
    for (int day = 0; day < daysShown && !plan.relays.isEmpty(); ++day) {
        m_rows.append(
            {day, day == 0 ? tr("Today") : QLocale().toString(m_days.at(day).date(), u"dddd d")});
        for (qsizetype relay = 0; relay < plan.relays.size(); ++relay) {
            Row row{day, names.at(relay), plan.relays.at(relay).periods};
            row.periods.removeIf([this, day](const RelayPlan::Period &period) {
                return period.to <= m_days.at(day) || period.from >= m_days.at(day + 1);
            });
            if (!row.periods.isEmpty())
                m_rows.append(row);
        }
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

// By the clock on the wall, so that the hours line up on the day that summer time starts.
double WeekView::xOf(const QDateTime &time, qsizetype day) const
{
    double share = time < m_days.at(day) ? 0 : 1;
    if (time >= m_days.at(day) && time < m_days.at(day + 1))
        share = time.toTimeZone(m_backend.timeZone()).time().msecsSinceStartOfDay()
                / double(Millis(24h).count());
    return trackOf(0).left() + share * trackOf(0).width();
}

QRectF WeekView::barOf(const RelayPlan::Period &period, qsizetype row) const
{
    constexpr double narrowest = 4;
    const double left = xOf(period.from, m_rows.at(row).day);
    return {left, trackOf(row).top(),
            std::max(xOf(period.to, m_rows.at(row).day) - left, narrowest), trackOf(row).height()};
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
        for (const RelayPlan::Period &period : m_rows.at(row).periods) {
            if (barOf(period, row).adjusted(-3, 0, 3, 0).contains(help->pos()))
                text = describe(period);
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
    const QList<RelayPlan::Period> &periods = m_rows.at(row).periods;
    for (qsizetype place = 0; place < periods.size(); ++place) {
        const RelayPlan::Period &period = periods.at(place);
        const QRectF bar = barOf(period, row);
        painter.fillRect(bar, period.isCertain ? on : mixed(on, card, 0.55F));

        // The times stand in the bar or, if it is too short, in the room after it.
        const auto clockOf = [this](const QDateTime &time) {
            return time.toTimeZone(m_backend.timeZone()).toString(u"HH:mm");
        };
        const QString times = period.isOpenEnded
                                  ? tr("from %1").arg(clockOf(period.from))
                                  : tr("%1 to %2").arg(clockOf(period.from), clockOf(period.to));
        const int needed = painter.fontMetrics().horizontalAdvance(times) + lines(0.6);
        const bool isInside = bar.width() >= needed;
        const double next =
            place + 1 < periods.size() ? barOf(periods.at(place + 1), row).left() : track.right();
        const QRectF room = isInside ? bar : QRectF(bar.topRight(), QPointF(next, bar.bottom()));
        painter.setPen(isInside && period.isCertain ? card : colorOf(Tone::Plain, palette()));
        if (room.width() >= needed)
            painter.drawText(room.adjusted(lines(0.3), 0, 0, 0), Qt::AlignVCenter, times);
    }
    if (m_rows.at(row).day == 0)
        painter.fillRect(QRectF(xOf(m_backend.clock().wallTime(), 0) - 1, track.top() - 2, 2,
                                track.height() + 4),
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
        const bool isHeading = m_rows.at(row).periods.isEmpty();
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
