#pragma once

#include "app/link/exchange.h"

#include <deque>
#include <optional>

namespace relaydeck {

/// Measures how long answers take on one link, so that time-outs can follow that. It also learns
/// from answers that come after their time-out. An answer that fits two requests is measured
/// from the later one, or a lost frame would pass for a slow line.
class RoundTrip
{
public:
    /// The longest round trip that time-outs follow.
    static constexpr Millis limit = 2s;

    /// What to add to a board's own time-out. Zero on a quick line.
    Millis allowance() const;
    bool isMeasured() const { return m_estimate.has_value(); }

    /// In these functions, `sent` is the time at which the request was sent.
    void noteTimeout(const Exchange &exchange, Instant sent);
    /// The first frame of the answer to the exchange in flight. Returns when the oldest request
    /// that the frame may answer was sent.
    Instant noteAnswer(const QByteArray &frame, const Exchange &exchange, Instant sent,
                       Instant now);
    /// A frame that is no answer to the exchange in flight.
    void noteOtherFrame(const QByteArray &frame, Instant now);
    /// Call this when the port has been reopened.
    void forgetUnanswered() { m_unanswered.clear(); }

private:
    struct Unanswered {
        Exchange exchange;
        Instant sent;
    };
    std::deque<Unanswered>::iterator findUnanswered(const QByteArray &frame, Instant now);
    void measure(Millis sample);

    std::optional<Millis> m_estimate;
    /// Oldest first.
    std::deque<Unanswered> m_unanswered;
};

} // namespace relaydeck
