#include "app/link/link.h"

#include "app/core/log.h"

namespace relaydeck {
namespace {

constexpr qint64 mostWritesInARow = 16;
constexpr Millis firstRetry = 100ms;
constexpr Millis slowestRetry = 1s;
constexpr Millis reopenDeadPortAfter = 5s;
constexpr qsizetype heardLimit = 256;
constexpr Millis longestWaitForQuiet = 500ms;
/// A server that has hung up after the first answer this often in a row is taken to do so always.
/// The next request would race with its hang-up, so the link no longer waits for that.
constexpr int singleAnswerHabit = 2;

} // namespace

Link::Link(Clock &clock, QString port, TransportFactory makeTransport,
           std::unique_ptr<Framer> framer)
    : m_clock(clock),
      m_port(std::move(port)),
      m_makeTransport(std::move(makeTransport)),
      m_framer(std::move(framer))
{
}

void Link::start()
{
    if (!isStarted())
        m_openTimer.start(0ms);
}

void Link::mute()
{
    if (std::exchange(m_muted, true))
        return;
    if (m_transport)
        m_transport->dropUnsent();
    emit muted();
    m_overlappingTimer.start(0ms);
}

void Link::open()
{
    if (const Outcome allowed = m_openCheck(); !allowed)
        return scheduleClose(allowed.error());
    m_transport = m_makeTransport();
    connect(m_transport.get(), &Transport::received, this, &Link::receive);
    connect(m_transport.get(), &Transport::failed, this, &Link::scheduleClose);
    connect(m_transport.get(), &Transport::hungUp, this, &Link::handleHangUp);
    connect(m_transport.get(), &Transport::conditionChanged, this, &Link::conditionChanged);
    connect(m_transport.get(), &Transport::opened, this, [this] {
        qCDebug(logApp) << m_port << "opened";
        m_open = true;
        m_trouble.reset();
        if (!m_isRenewing)
            m_deadSince.reset();
        if (m_framer)
            m_framer->reset();
        m_roundTrip.forgetUnanswered();
        m_visit = {m_clock.now()};
        m_wantsRenewal = false;
        if (std::exchange(m_isRenewing, false))
            sendNext();
        else
            emit opened();
    });
    m_transport->open();
}

// A transport reports failure from inside its own methods, so it is deleted from the event loop.
void Link::scheduleClose(const Error &error)
{
    if (m_closeTimer.isActive())
        return;
    m_open = false;
    m_isRenewing = false;
    m_renewalTimer.stop();
    m_trouble = error;
    m_answerTimer.stop();
    m_overlappingTimer.stop();
    m_closeTimer.start(0ms);
}

void Link::handleHangUp(const Error &error)
{
    if (m_open && m_wantsRenewal && !m_current)
        return;
    const bool isTrial = m_current && m_current->exchange.isTrial;
    if (!m_open || !m_survivesHangUp || (m_visit.answers == 0 && !isTrial))
        return scheduleClose(error);
    m_singleAnswerVisits = m_visit.answers == 1 ? m_singleAnswerVisits + 1 : 0;
    renewConnection();
    if (m_current) {
        m_current->answer.wasHungUpOn = true;
        m_answerTimer.start(0ms);
    }
}

void Link::dropTransport()
{
    if (m_transport) {
        m_transport->disconnect(this);
        m_transport->dropUnsent();
    }
    m_transport.reset();
}

void Link::renew()
{
    dropTransport();
    m_wantsRenewal = false;
    m_visit = {};
    open();
}

void Link::closeAndRetry()
{
    qCDebug(logApp) << m_port << "closed:" << m_trouble->message;
    dropTransport();
    m_waiting.clear();
    m_current.reset();
    m_overlapping.clear();
    m_answering.clear();
    m_singleAnswerVisits = 0;
    m_retryDelay = std::clamp(m_retryDelay * 2, firstRetry, slowestRetry);
    m_openTimer.start(m_retryDelay);

    emit lost(*m_trouble);
}

void Link::reportAnswering(const QObject *board)
{
    if (!m_answering.contains(board))
        m_answering.append(board);
    m_silent.removeAll(board);
    m_retryDelay = 0ms;
    m_deadSince.reset();
}

void Link::reportSilent(const QObject *board, const Error &error)
{
    for (auto *boards : {&m_answering, &m_silent})
        boards->removeIf([board](const auto &known) { return !known || known == board; });
    m_silent.append(board);
    if (!m_open || !m_answering.isEmpty())
        return;
    m_transport->dropUnsent();
    if (!m_deadSince)
        m_deadSince = m_clock.now();
    else if (m_clock.now() - *m_deadSince >= reopenDeadPortAfter)
        scheduleClose(error);
}

qsizetype Link::silentBoardsInTheWay() const
{
    return m_holdsLine && !m_answering.isEmpty() ? m_silent.size() : 0;
}

int Link::provenBaud(const QObject *except) const
{
    const bool any = std::any_of(m_answering.begin(), m_answering.end(),
                                 [except](const auto &board) { return board && board != except; });
    return any ? m_answeredAtBaud : 0;
}

Future<Answer> Link::submit(Exchange exchange, Priority priority)
{
    QueuedExchange job{std::move(exchange), priority};
    const Future<Answer> answer = job.promise.future();
    enqueue(std::move(job));
    return answer;
}

void Link::post(Exchange exchange, Priority priority, const QObject *sender)
{
    enqueue({.exchange = std::move(exchange), .priority = priority, .poster = sender});
}

void Link::dropPosted(const QObject *sender)
{
    std::erase_if(m_waiting, [sender](const QueuedExchange &job) { return job.poster == sender; });
}

void Link::enqueue(QueuedExchange job)
{
    job.queued = m_clock.now();
    const auto place = std::ranges::find_if(
        m_waiting, [&job](const QueuedExchange &other) { return other.priority < job.priority; });
    m_waiting.insert(place, std::move(job));
    sendNext();
}

// A flood of commands for one board must not leave the sensors beside it unread.
void Link::promoteStarvedPoll()
{
    if (m_writesInARow < mostWritesInARow || m_waiting.front().priority != Priority::Write)
        return;
    const auto poll = std::ranges::find(m_waiting, Priority::Poll, &QueuedExchange::priority);
    if (poll == m_waiting.end())
        return;
    poll->priority = Priority::Write;
    std::rotate(m_waiting.begin(), poll, std::next(poll));
    m_writesInARow = 0;
}

Instant Link::earliestStartOf(const QueuedExchange &job) const
{
    // Endless noise must not hold a request back for ever.
    const Instant afterGap = std::min(m_lastHeard + job.exchange.gap,
                                      std::max(job.queued, m_lastSent) + longestWaitForQuiet);
    return std::max({m_lastSent + job.exchange.spacing, m_visit.opened + job.exchange.warmUp,
                     m_quietPeriod.end, m_quietUntil, afterGap});
}

void Link::sendNext()
{
    std::erase_if(m_waiting, std::not_fn(&QueuedExchange::isWanted));
    if (!m_open || m_isRenewing || m_current || m_waiting.empty())
        return;
    if (m_wantsRenewal) {
        m_isRenewing = true;
        return m_renewalTimer.start(0ms);
    }
    promoteStarvedPoll();
    if (const Instant earliest = earliestStartOf(m_waiting.front()); m_clock.now() < earliest)
        return m_sendTimer.startAt(earliest);

    m_current = std::move(m_waiting.front());
    m_waiting.pop_front();
    m_writesInARow = m_current->priority == Priority::Poll ? 0 : m_writesInARow + 1;
    const QByteArray request = m_current->exchange.request;
    m_lastSent = m_clock.now();
    m_survivesHangUp = m_current->exchange.survivesHangUp;
    m_holdsLine = m_holdsLine && m_current->exchange.holdsLine;
    if (!m_current->exchange.holdsLine) {
        const Instant end = m_lastSent + m_current->exchange.timeout;
        m_overlapping.emplace(
            end, std::exchange(*m_current, {{.request = request}, m_current->priority}));
        m_overlappingTimer.startAt(m_muted ? m_lastSent : m_overlapping.begin()->first);
    }
    // A network's round trip is unknown before its first answer, so the first request waits
    // longest.
    if (m_current->isMeasured() && !std::exchange(m_visit.hasAsked, true) && isRemote()
        && !m_roundTrip.isMeasured())
        m_current->leastAllowance = RoundTrip::limit;
    startAnswerTimer();
    if (m_muted)
        return;
    m_quietPeriod = {};
    if (m_current->exchange.baud != 0)
        m_transport->setBaud(m_current->exchange.baud);
    m_transport->setParity(m_current->exchange.parity);
    m_transport->setStopBits(m_current->exchange.stopBits);
    m_framer->noteSent(request);
    m_transport->write(request);
    qCDebug(logApp).noquote() << m_port << '>' << toHex(request);
    emit traffic(Direction::ToBoard, {.bytes = request});
}

void Link::startAnswerTimer()
{
    const Exchange &exchange = m_current->exchange;
    const Millis allowance = m_current->isMeasured()
                                 ? std::max(m_roundTrip.allowance(), m_current->leastAllowance)
                                 : 0ms;
    const Instant end = m_lastSent + exchange.timeout + allowance;
    const bool isClosing = exchange.closingSilence > 0ms && !m_current->answer.frames.isEmpty();
    m_answerTimer.startAt(
        isClosing ? std::min(end, m_lastHeard + exchange.closingSilence + m_roundTrip.allowance())
                  : end);
}

Error Link::noAnswer(const QByteArray &request, const QByteArray &heard,
                     const QString &boardKind) const
{
    if (heard.isEmpty() || (heard != request && isServerText(heard))) {
        return Error::unreachable(tr("No answer from a %1 on %2: check its power and its cable, "
                                     "and that this is its port.")
                                      .arg(boardKind, m_port)
                                  + remarkOnServerText(heard));
    }
    if (heard == request) {
        return Error::unreachable(tr("%1 only echoes what is sent, and no %2 answers: check the "
                                     "wiring, or choose another port.")
                                      .arg(m_port, boardKind));
    }
    constexpr qsizetype sample = 8;
    return Error::unreachable(
        tr("The device on %1 is not a %2 (it sent %3): choose another port or board type.")
            .arg(m_port, boardKind, toHex(heard.left(sample))));
}

QString Link::remarkOnServerText(const QByteArray &heard) const
{
    constexpr qsizetype longest = 60;
    const QString text = QString::fromLatin1(heard).remove(QChar::Null).simplified().left(longest);
    if (text.isEmpty() || !isServerText(heard))
        return {};
    return u' ' + tr("Only this text came, which is not the board's: \"%1\".").arg(text);
}

bool Link::isServerText(const QByteArray &bytes) const
{
    return isRemote() && std::ranges::all_of(bytes, [](char byte) {
               return (byte >= ' ' && byte <= '~') || byte == '\r' || byte == '\n' || byte == '\t'
                      || byte == '\0';
           });
}

void Link::receive(const QByteArray &bytes)
{
    if (!m_open)
        return;
    qCDebug(logApp).noquote() << m_port << '<' << toHex(bytes);
    m_lastHeard = m_clock.now();
    m_quietPeriod.end = std::min(m_clock.now() + m_quietPeriod.length, m_quietPeriod.latestEnd);
    // These bytes cannot answer a request that a slot sends while they are being dispatched.
    const bool awaited = m_current.has_value();
    if (awaited)
        m_current->answer.heard += bytes.left(heardLimit - m_current->answer.heard.size());

    for (const Chunk &chunk : m_framer->feed(bytes)) {
        emit traffic(Direction::FromBoard, chunk);
        if (!chunk.isFrame())
            continue;
        emit frameReceived(chunk.bytes);
        answerOverlapping(chunk.bytes);
        takeFrame(chunk.bytes, awaited && !m_current->answer.complete);
    }
    if (awaited && m_current->answer.complete)
        finishCurrent();
    else if (m_answerTimer.isActive())
        startAnswerTimer(); // A late answer may have shown that the line is slow.
}

void Link::takeFrame(const QByteArray &frame, bool mayBeAnswer)
{
    if (!mayBeAnswer || !m_current->exchange.accepts || !m_current->exchange.accepts(frame))
        return m_roundTrip.noteOtherFrame(frame, m_clock.now());
    Answer &answer = m_current->answer;
    if (answer.frames.isEmpty() && m_current->isMeasured())
        m_lastAnswerAskedAt =
            m_roundTrip.noteAnswer(frame, m_current->exchange, m_lastSent, m_clock.now());
    answer.frames.append(frame);
    answer.complete = m_current->exchange.closingSilence == 0ms
                      && answer.frames.size() == m_current->exchange.expectedFrames;
}

void Link::answerOverlapping(const QByteArray &frame)
{
    const auto asked = std::ranges::find_if(m_overlapping, [&frame](const auto &entry) {
        return entry.second.isWanted() && entry.second.exchange.accepts(frame);
    });
    if (asked != m_overlapping.end())
        m_overlapping.extract(asked).mapped().promise.finish({true, {frame}});
}

void Link::expireOverlapping()
{
    while (!m_overlapping.empty() && (m_muted || m_overlapping.begin()->first <= m_clock.now()))
        m_overlapping.extract(m_overlapping.begin()).mapped().promise.finish({});
    if (!m_overlapping.empty())
        m_overlappingTimer.startAt(m_overlapping.begin()->first);
}

void Link::finishCurrent()
{
    m_answerTimer.stop();
    QueuedExchange job = *std::exchange(m_current, std::nullopt);
    if (job.exchange.closingSilence > 0ms)
        job.answer.complete = !job.answer.frames.isEmpty();
    m_visit.answers += job.answer.complete ? 1 : 0;
    if (job.answer.complete ? m_singleAnswerVisits >= singleAnswerHabit : job.exchange.isTrial)
        renewConnection();
    if (job.isMeasured() && job.answer.frames.isEmpty())
        m_roundTrip.noteTimeout(job.exchange, m_lastSent);
    if (job.answer.complete)
        m_answeredAtBaud = job.exchange.baud;
    else
        m_quietPeriod = {job.exchange.quiet, m_clock.now() + job.exchange.quiet,
                         m_clock.now() + longestWaitForQuiet};
    job.promise.finish(job.answer);
    sendNext();
}

} // namespace relaydeck
