#include "ui/automation/weekview.h"

#include "app/command/sentence.h"
#include "app/core/background.h"
#include "app/core/duration.h"
#include "ui/automation/fields.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QHelpEvent>
#include <QLineF>
#include <QLocale>
#include <QPainter>
#include <QToolTip>

namespace relaydeck {
namespace {

constexpr int daysShown = 7;
constexpr Millis weekTick = 1min;
constexpr double rowLines = 1.8;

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
    m_plan = plan;
    m_names.clear();
    QStringList spoken;
    for (const RelayPlan &relay : plan.relays) {
        m_names.append(wordsFor(relay.relay, m_backend.workspace().catalog()));
        for (const RelayPlan::Period &period : relay.periods.mid(0, mostNamed))
            spoken.append(tr("%1: %2").arg(m_names.last(), describe(period)));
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
    setMinimumHeight(qRound(trackOf(plan.relays.size()).top()) + lines(4));
    update();
}

QRectF WeekView::trackOf(qsizetype row) const
{
    return {double(lines(10)), double(lines(2) + row * lines(rowLines)),
            double(width() - lines(10.8)), double(lines(1.2))};
}

double WeekView::xOf(const QDateTime &time) const
{
    const auto share = static_cast<double>(m_days.first().msecsTo(time))
                       / static_cast<double>(m_days.first().msecsTo(m_days.last()));
    return trackOf(0).left() + std::clamp(share, 0.0, 1.0) * trackOf(0).width();
}

QRectF WeekView::barOf(const RelayPlan::Period &period, qsizetype row) const
{
    constexpr double narrowest = 3;
    return {xOf(period.from), trackOf(row).top(),
            std::max(xOf(period.to) - xOf(period.from), narrowest), trackOf(row).height()};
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
    for (qsizetype row = 0; row < m_plan.relays.size(); ++row) {
        for (const RelayPlan::Period &period : m_plan.relays.at(row).periods) {
            if (barOf(period, row).adjusted(-3, 0, 3, 0).contains(help->pos()))
                text = describe(period);
        }
    }
    QToolTip::showText(help->globalPos(), plainToolTip(capitalised(text)), this);
    return true;
}

void WeekView::paintEvent(QPaintEvent *event)
{
    QPainter painter(this);
    const QColor card = palette().color(QPalette::Active, QPalette::Base);
    const QColor on = colorOf(Tone::On, palette());
    drawBox(painter, rect(), card, colorOf(Tone::Line, palette()), lines(0.45));
    for (qsizetype row = 0; row < m_plan.relays.size(); ++row) {
        const QRectF track = trackOf(row);
        if (track.bottom() < event->rect().top() || track.top() > event->rect().bottom())
            continue;
        painter.setPen(colorOf(Tone::Plain, palette()));
        painter.drawText(QRectF(lines(0.8), track.top(), lines(9), track.height()),
                         Qt::AlignVCenter,
                         fontMetrics().elidedText(m_names.at(row), Qt::ElideRight, lines(9)));
        painter.fillRect(track, mixed(card, colorOf(Tone::Line, palette()), 0.4F));
        for (const RelayPlan::Period &period : m_plan.relays.at(row).periods)
            painter.fillRect(barOf(period, row), period.isCertain ? on : mixed(on, card, 0.55F));
    }

    const double bottom = trackOf(m_plan.relays.size()).top();
    for (int day = 0; day < daysShown && !m_plan.relays.isEmpty(); ++day) {
        const double left = xOf(m_days.at(day));
        painter.setPen(colorOf(Tone::Line, palette()));
        painter.drawLine(QLineF(left, lines(0.6), left, bottom));
        painter.setPen(colorOf(Tone::Muted, palette()));
        painter.drawText(QPointF(left + lines(0.3), lines(1.5)),
                         day == 0 ? tr("Today")
                                  : QLocale().toString(m_days.at(day).date(), u"ddd d"));
    }
    if (!m_plan.relays.isEmpty()) {
        const double now = xOf(m_backend.clock().wallTime());
        painter.setPen(colorOf(Tone::Accent, palette()));
        painter.drawLine(QLineF(now, lines(1.7), now, bottom));
    }
    painter.setPen(colorOf(Tone::Muted, palette()));
    painter.drawText(QRectF(lines(0.8), bottom + lines(0.4), width() - lines(1.6), lines(3.4)),
                     Qt::TextWordWrap, m_remark);
}

} // namespace relaydeck
