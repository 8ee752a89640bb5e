#include "ui/panel/channelfooter.h"

#include "app/backend/backend.h"
#include "app/core/duration.h"
#include "ui/widgets/card.h"
#include "ui/widgets/flatstyle.h"
#include "ui/widgets/label.h"

#include <QHBoxLayout>
#include <QPainter>

namespace relaydeck {
namespace {

QString ageText(Millis age)
{
    if (age < 5s)
        return ChannelFooter::tr("just now");
    const Millis step = age < 1min ? Millis(5s) : age < 1h ? Millis(1min) : Millis(1h);
    return ChannelFooter::tr("%1 ago").arg(formatDuration(age - age % step));
}

QString countdownText(const Countdown &timer, std::optional<Millis> limit, Instant now)
{
    const QString keeper = timer.keeper == Timekeeper::Board ? ChannelFooter::tr("board timer")
                           : !timer.switchesOn && timer.total == limit
                               ? ChannelFooter::tr("longest time on")
                               : ChannelFooter::tr("computer timer");
    if (!timer.end)
        return keeper;
    const QString left = formatTimeLeft(timer.remaining(now));
    return u"%1 · %2"_s.arg(timer.switchesOn ? ChannelFooter::tr("on in %1").arg(left) : left,
                            keeper);
}

QString safetyText(const BoardAccess &board, int index)
{
    const ChannelPreferences &chosen = board.state().relay(index).preferences;
    QStringList parts{board.state().relay(index).caption};
    if (chosen.locked)
        parts.append(ChannelFooter::tr("locked"));
    for (const InterlockPartner &partner :
         board.backend().workspace().partnersOf(board.id(), RelayMask::only(index)))
        parts.append(ChannelFooter::tr("interlock \"%1\"").arg(partner.interlock.name));
    if (chosen.normallyClosed)
        parts.append(ChannelFooter::tr("normally closed"));
    if (chosen.longestOn)
        parts.append(ChannelFooter::tr("at most %1").arg(formatDuration(*chosen.longestOn)));
    parts.removeDuplicates();
    parts.removeAll(QString());
    return parts.join(u" · ");
}

} // namespace

ChannelFooter::ChannelFooter(const BoardAccess &board, ChannelId id, bool isBrief)
    : m_board(board),
      m_id(id),
      m_isBrief(isBrief),
      m_label(new Label({}, Tone::Muted, Label::Size::Small)),
      m_tick(board.backend().clock(), [this] { refresh(); })
{
    auto *row = bare<QHBoxLayout>(this, 0);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    row->addWidget(m_label);
    row->addStretch();
    connect(&board.backend(), &Backend::workspaceChanged, this, &ChannelFooter::refresh);
    board.follow(id, this, [this] { refresh(); });
}

int ChannelFooter::standingWidth() const
{
    return m_label->fontMetrics().horizontalAdvance(safetyText(m_board, m_id.index)) + 1;
}

void ChannelFooter::refresh()
{
    const Channel &channel = m_board.state().channel(m_id);
    const Instant now = m_board.state().now();
    const std::optional<Countdown> &timer = channel.countdown();
    std::optional<double> shareLeft;
    std::optional<Millis> nextTick;
    QString text;
    if (channel.offIsOverdue) {
        text = tr("its off is overdue");
    } else if (channel.noValue) {
        text = channel.noValue->text;
    } else if (timer && m_isBrief && channel.control && !timer->switchesOn) {
        // Mostly its longest time on, which is no news until it is near.
        if (timer->end && timer->remaining(now) < 10min)
            text = tr("off in %1").arg(formatTimeLeft(timer->remaining(now)));
        nextTick = text.isEmpty() ? 1min : 1s;
    } else if (timer) {
        text = countdownText(*timer, channel.preferences.longestOn, now)
                   .section(u" · "_s, 0, m_isBrief ? 0 : -1);
        if (timer->total > 0ms)
            shareLeft =
                std::min(1.0, timer->remaining(now)
                                  / std::chrono::duration<double, std::milli>(timer->total));
        nextTick = timer->total > 2min ? 500ms : 100ms;
    } else if (channel.certainty == Certainty::Stale || channel.certainty == Certainty::Assumed) {
        text = (channel.isKnown() ? tr("assumed, %1") : tr("stale, last seen %1"))
                   .arg(ageText(now - channel.since));
        nextTick = 1s;
    } else if (m_id.kind == ChannelKind::Relay) {
        const QString lock = channel.preferences.locked ? tr("locked") : QString();
        text = m_isBrief ? lock : safetyText(m_board, m_id.index);
    } else if (channel.extremes && channel.extremes->first != channel.extremes->second) {
        const Scale scale = channel.scale();
        text = tr("seen %1 to %2")
                   .arg(scale.format(channel.extremes->first).section(u' ', 0, 0),
                        scale.format(channel.extremes->second));
    }

    m_label->setText(text);
    if (std::exchange(m_shareLeft, shareLeft) != shareLeft)
        update();
    if (nextTick && isVisible())
        m_tick.start(*nextTick);
}

void ChannelFooter::paintEvent(QPaintEvent * /*event*/)
{
    const double start = m_label->geometry().right() + lines(0.5);
    QRectF bar(start, (height() - lines(0.3)) / 2.0, width() - start, lines(0.3));
    if (!m_shareLeft || bar.width() < lines(1))
        return;
    QPainter painter(this);
    drawBox(painter, bar, colorOf(Tone::Line, palette()), Qt::NoPen, bar.height() / 2);
    bar.setWidth(bar.width() * *m_shareLeft);
    drawBox(painter, bar, colorOf(Tone::On, palette()), Qt::NoPen, bar.height() / 2);
}

} // namespace relaydeck
