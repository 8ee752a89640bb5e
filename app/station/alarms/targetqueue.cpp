#include "app/station/alarms/targetqueue.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QLocale>

namespace relaydeck {
namespace {

constexpr int mostAtOnce = 5;
constexpr Millis messageInterval = 1min;
constexpr qsizetype mostWaiting = 100;
constexpr Millis firstRetry = 5s;
constexpr int mostDoublings = 6;
constexpr int failuresWorthAnAlarm = 4;
/// An end waits this long for each time that its alarm has come, in case it comes again.
constexpr Millis endDelay = 1min;
constexpr int mostEndDelays = 15;
/// After a restart: the time in which a fault that has come back is found.
constexpr Millis restoredEndDelay = 5s;
/// A station with nothing else to do stays for what is due within this time.
constexpr Millis worthWaitingFor = 30s;
/// ntfy makes an attachment of a message of over 4,096 bytes.
constexpr qsizetype longestSummary = 3500;

bool isAnEnd(const Alarm &alarm)
{
    return !alarm.isActive() && alarm.kind != Alarm::Kind::Incident;
}

// A message that comes late says when its news happened.
QString lineFor(const Alarm &alarm, const Clock &clock)
{
    const QDateTime time = alarm.ended.value_or(alarm.since);
    const QString line = isAnEnd(alarm) ? Text::tr("Ended: %1").arg(alarm.text) : alarm.text;
    if (Millis(time.msecsTo(clock.wallTime())) < 1min)
        return line;
    return u"%1 (%2)"_s.arg(
        line, QLocale().toString(time.toTimeZone(clock.timeZone()), u"d MMM HH:mm"_s));
}

QByteArray compact(const QJsonObject &json)
{
    return QJsonDocument(json).toJson(QJsonDocument::Compact);
}

Parcel summaryFor(const AlarmTarget &target, QList<Alarm> alarms, int dropped, const Clock &clock)
{
    QJsonArray listed;
    for (const Alarm &alarm : std::as_const(alarms))
        listed.append(alarm.toJson());
    const bool isUrgent = !std::ranges::all_of(alarms, isAnEnd);
    const int count = static_cast<int>(alarms.size()) + dropped;
    // A flood of incidents must not hide what stands.
    std::ranges::stable_partition(
        alarms, [](const Alarm &alarm) { return alarm.kind != Alarm::Kind::Incident; });
    QString text = Text::tr("%n more messages:", nullptr, count);
    int left = count;
    for (const Alarm &alarm : std::as_const(alarms)) {
        const QString longer = text + u'\n' + lineFor(alarm, clock);
        if (longer.toUtf8().size() > longestSummary)
            break;
        text = longer;
        --left;
    }
    if (left > 0)
        text += u'\n' + Text::tr("And %n more.", nullptr, left);
    const QJsonObject json{{u"text"_s, text}, {u"summary"_s, count}, {u"alarms"_s, listed}};
    return {target, target.isJson ? compact(json) : text.toUtf8(), isUrgent};
}

} // namespace

TargetQueue::TargetQueue(Clock &clock, Delivery deliver, AlarmTarget target, const Outbox &stored)
    : m_clock(clock),
      m_deliver(std::move(deliver)),
      m_target(std::move(target)),
      m_dropped(stored.dropped)
{
    for (const Alarm &alarm : stored.waiting) {
        if (const auto earlier = lastLetterOf(alarm); earlier != m_waiting.rend())
            earlier->notBefore = {};
        m_waiting.append({alarm, isAnEnd(alarm) ? clock.now() + restoredEndDelay : Instant()});
    }
    if (stored.spent)
        m_emptyAt = clock.now() - std::max(Millis(stored.spent->msecsTo(clock.wallTime())), 0ms);
    m_timer.start(0ms);
}

Parcel TargetQueue::parcelFor(const AlarmTarget &target, const Alarm &alarm, const Clock &clock)
{
    return {target, target.isJson ? compact(alarm.toJson()) : lineFor(alarm, clock).toUtf8(),
            !isAnEnd(alarm)};
}

QList<TargetQueue::Letter>::reverse_iterator TargetQueue::lastLetterOf(const Alarm &alarm)
{
    return std::find_if(m_waiting.rbegin(), m_waiting.rend(), [&alarm](const Letter &letter) {
        return letter.alarm.id == alarm.id || letter.alarm.isSameFaultAs(alarm);
    });
}

// No letter overtakes an earlier one of the same fault.
void TargetQueue::tell(const Alarm &alarm)
{
    const Instant now = m_clock.now();
    const auto earlier = lastLetterOf(alarm);
    if (isAnEnd(alarm)) {
        m_waiting.append({alarm, now + endDelay * std::min(alarm.count, mostEndDelays)});
    } else if (earlier == m_waiting.rend()) {
        m_waiting.append({alarm});
    } else if (!isAnEnd(earlier->alarm)) {
        earlier->alarm = alarm;
    } else if (earlier->alarm.id == alarm.id
               && (alarm.kind != Alarm::Kind::RuleFailed || earlier->alarm.text == alarm.text)) {
        // For all that the target knows, it has never ended.
        m_waiting.erase(std::prev(earlier.base()));
    } else {
        earlier->notBefore = now;
        m_waiting.append({alarm});
    }
    keepInBounds();
    m_timer.start(0ms);
}

void TargetQueue::keepInBounds()
{
    for (; m_waiting.size() > mostWaiting; ++m_dropped)
        m_waiting.erase(std::ranges::min_element(m_waiting, {}, [](const Letter &letter) {
            return letter.alarm.kind != Alarm::Kind::Incident;
        }));
}

Outbox TargetQueue::outbox() const
{
    Outbox outbox{.dropped = m_dropped};
    for (const Letter &letter : m_underWay + m_waiting)
        outbox.waiting.append(letter.alarm);
    if (m_emptyAt > m_clock.now() - mostAtOnce * messageInterval)
        outbox.spent = m_clock.wallTime().addMSecs((m_emptyAt - m_clock.now()).count());
    return outbox;
}

bool TargetQueue::isBusy() const
{
    const Instant soon = m_clock.now() + worthWaitingFor;
    const auto isDue = [soon](const Letter &letter) { return letter.notBefore <= soon; };
    return m_failures < failuresWorthAnAlarm && m_retryAt <= soon
           && (!m_underWay.isEmpty() || std::ranges::any_of(m_waiting, isDue));
}

void TargetQueue::send()
{
    if (m_waiting.isEmpty() || !m_underWay.isEmpty())
        return;
    const Instant now = m_clock.now();
    m_emptyAt = std::max(m_emptyAt, now - mostAtOnce * messageInterval);
    const Instant earliest =
        std::max({m_retryAt, m_emptyAt + messageInterval,
                  std::ranges::min(m_waiting, {}, &Letter::notBefore).notBefore});
    if (now < earliest)
        return m_timer.startAt(earliest);

    const bool isLastOfAllowance = now < m_emptyAt + 2 * messageInterval;
    QList<Alarm> alarms;
    for (const Letter &letter : std::exchange(m_waiting, {})) {
        const bool goes = letter.notBefore <= now && (alarms.isEmpty() || isLastOfAllowance);
        (goes ? m_underWay : m_waiting).append(letter);
        if (goes)
            alarms.append(letter.alarm);
    }
    const int dropped = isLastOfAllowance ? m_dropped : 0;
    m_deliver(alarms.size() + dropped == 1 ? parcelFor(m_target, alarms.first(), m_clock)
                                           : summaryFor(m_target, alarms, dropped, m_clock))
        .then(this, [this, dropped](const Receipt &receipt) { settle(receipt, dropped); });
}

void TargetQueue::settle(const Receipt &receipt, int dropped)
{
    const QList<Letter> sent = std::exchange(m_underWay, {});
    m_trouble = receipt.trouble;
    if (m_trouble.isEmpty()) {
        m_failures = 0;
        m_dropped -= dropped;
        m_emptyAt += messageInterval;
    } else {
        m_waiting = sent + m_waiting;
        keepInBounds();
        const Millis pause = firstRetry * (1 << std::min(m_failures++, mostDoublings));
        m_retryAt = m_clock.now() + std::max(pause, receipt.retryAfter);
    }
    m_timer.start(0ms);
    emit changed();
    if (m_failures == failuresWorthAnAlarm)
        emit failing();
}

} // namespace relaydeck
