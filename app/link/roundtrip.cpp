#include "app/link/roundtrip.h"

namespace relaydeck {
namespace {

/// The round trip that the boards' own timeouts already allow for.
constexpr Millis included = 50ms;
constexpr Millis latestAnswer = RoundTrip::limit * 3 / 2;

} // namespace

Millis RoundTrip::allowance() const
{
    return std::clamp(m_estimate.value_or(0ms) * 3 / 2 - included, 0ms, limit);
}

// The estimate rises at once and falls slowly: too short a timeout costs more than too long a one.
void RoundTrip::measure(Millis sample)
{
    m_estimate = std::max(std::min(sample, limit), m_estimate.value_or(0ms) * 7 / 8);
}

void RoundTrip::noteTimeout(const Exchange &exchange, Instant sent)
{
    std::erase_if(m_unanswered,
                  [sent](const Unanswered &old) { return old.sent + latestAnswer < sent; });
    m_unanswered.push_back({exchange, sent});
}

std::deque<RoundTrip::Unanswered>::iterator RoundTrip::findUnanswered(const QByteArray &frame,
                                                                      Instant now)
{
    return std::ranges::find_if(m_unanswered, [&](const Unanswered &old) {
        return old.sent + latestAnswer >= now && old.exchange.accepts(frame);
    });
}

Instant RoundTrip::noteAnswer(const QByteArray &frame, const Exchange &exchange, Instant sent,
                              Instant now)
{
    const auto earlier = findUnanswered(frame, now);
    if (earlier == m_unanswered.end()) {
        m_unanswered.clear(); // Answers come in order, so the others were lost.
        measure(now - sent);
        return sent;
    }
    const Instant oldest = earlier->sent;
    if (earlier->exchange.request == exchange.request) {
        // If this answers the earlier try, the retry's own answer will follow and be measured.
        m_unanswered.erase(earlier);
        m_unanswered.push_back({exchange, sent});
        // Equal polls stay ambiguous in this way for ever, and the estimate must still fall.
        if (m_estimate)
            measure(now - sent);
    }
    return oldest;
}

void RoundTrip::noteOtherFrame(const QByteArray &frame, Instant now)
{
    if (const auto late = findUnanswered(frame, now); late != m_unanswered.end()) {
        measure(now - late->sent);
        m_unanswered.erase(m_unanswered.begin(), std::next(late));
    }
}

} // namespace relaydeck
