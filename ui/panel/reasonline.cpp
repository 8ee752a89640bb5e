#include "ui/panel/reasonline.h"

#include "ui/widgets/label.h"
#include "ui/widgets/timetext.h"

#include <QBoxLayout>
#include <QMouseEvent>

namespace relaydeck {
namespace {

QString authorWords(const LastChange &change)
{
    if (!change.rule.isEmpty())
        return ReasonLine::tr("Rule %1").arg(change.rule);
    const QString words = change.author.isEmpty() || change.cause == Cause::User
                              ? wordsFor(change.cause)
                              : change.author;
    return words.left(1).toUpper() + words.mid(1);
}

} // namespace

ReasonLine::ReasonLine(PanelContext &context, const BoardAccess &board, int index)
    : m_context(context),
      m_board(board),
      m_index(index),
      m_reason(new Label({}, Tone::Muted, Label::Size::Small)),
      m_end(new Label({}, Tone::Plain, Label::Size::Small)),
      m_midnight(board.backend().clock(), [this] { refresh(); }),
      m_failure(board.backend().clock(), [this] { refresh(); })
{
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    m_reason->setCursor(Qt::PointingHandCursor);
    m_end->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    auto *row = bare<QHBoxLayout>(this, 0.6);
    row->addWidget(m_reason);
    row->addStretch();
    row->addWidget(m_end);
    connect(&context, &PanelContext::earlierEventsRead, this, &ReasonLine::refresh);
    board.follow(ChannelId::relay(index), this, [this] { refresh(); });
}

QString ReasonLine::text() const
{
    QStringList parts{m_reason->text(), m_end->text()};
    parts.removeAll(QString());
    return parts.join(u", ");
}

QString ReasonLine::rule() const
{
    const Result<Rule> found = findNamed(m_board.backend().workspace().automation().rules,
                                         m_board.state().relay(m_index).lastChange.rule);
    return found ? found->name : QString();
}

void ReasonLine::showFailure(bool hasFailed)
{
    if (!hasFailed && !m_failure.isActive())
        return;
    hasFailed ? m_failure.start(5s) : m_failure.stop();
    refresh();
}

void ReasonLine::refresh()
{
    const Channel &relay = m_board.state().relay(m_index);
    const LastChange &change = relay.lastChange;
    const QDateTime now = m_board.backend().clock().wallTime().toLocalTime();
    const bool wasOnlyFound = change.cause == Cause::Connect || change.cause == Cause::Declared;
    const bool isWorthTelling =
        relay.isKnown() && change.time.isValid() && (relay.isOn() || !wasOnlyFound);
    m_reason->display(isWorthTelling
                          ? u"%1, %2"_s.arg(authorWords(change), timeText(change.time, now))
                          : QString(),
                      change.rule.isEmpty() ? Tone::Muted : Tone::Accent);
    // The relay may have been switched unobserved since that event, so label it "Earlier".
    if (const std::optional<Event> earlier = m_context.earlierEventOf(m_board.id(), m_index);
        earlier && relay.isKnown() && change.cause == Cause::Connect && change.isFirst
        && earlier->value == stateKeyOf(relay))
        m_reason->display(tr("Earlier: %1, %2")
                              .arg(authorWords({{}, earlier->cause, earlier->detail}),
                                   timeText(earlier->time, now)),
                          Tone::Muted);
    if (m_failure.isActive())
        m_reason->display(tr("The command failed"), Tone::Danger);
    const QString hint =
        change.rule.isEmpty() ? tr("Click for this relay's events") : tr("Click to open the rule");
    m_reason->setToolTip(m_reason->text().isEmpty() ? QString() : hint);

    const std::optional<Countdown> &timer = relay.countdown();
    const QString end =
        timer && timer->end
            ? timeText(now.addMSecs(timer->remaining(m_board.state().now()).count()), now,
                       timer->total < 2min ? u"HH:mm:ss" : u"HH:mm")
            : QString();
    m_end->setText(end.isEmpty() ? end
                                 : (timer->switchesOn ? tr("on at %1") : tr("off at %1")).arg(end));
    if (!text().isEmpty())
        m_midnight.start(Millis(now.msecsTo(now.date().addDays(1).startOfDay())) + 1s);
    emit changed();
}

void ReasonLine::mousePressEvent(QMouseEvent *event)
{
    if (event->button() != Qt::LeftButton || m_reason->text().isEmpty()
        || !m_reason->geometry().contains(event->pos()))
        event->ignore();
    else if (rule().isEmpty())
        emit m_context.eventsRequested(m_board.id(), ChannelId::relay(m_index));
    else
        emit m_context.itemRequested(ItemKind::Rule, rule());
}

} // namespace relaydeck
