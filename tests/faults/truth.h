#pragma once

#include "app/core/clock.h"
#include "app/core/text.h"
#include "protocols/common/relaymask.h"

#include <QMap>

#include <list>
#include <map>

namespace relaydeck::test {

/// The five promises of a station, held against the true relays of its boards. It is told what was
/// asked for and what was done to the station, and knows nothing of how that works.
class Truth
{
public:
    /// A board's id, and a relay's index.
    using Relay = std::pair<QString, int>;
    using Ticket = qint64;
    /// How long a frame or a report may be on its way.
    static constexpr Millis flight = 60ms;

    Truth(const Clock &clock, std::function<void(const QString &)> report)
        : m_clock(clock), m_report(std::move(report))
    {
    }

    /// A reason for one edge. It holds until it is closed, or until the next calm.
    struct Cause {
        Relay relay{};
        bool rises = true;
        /// Relaydeck undertakes to switch the relay off again.
        bool ends = false;
        /// A board may time it by itself, and then outlives a station.
        std::optional<Millis> boardDelay{};
        /// Until it is confirmed, this off outlives its request and its station.
        bool staysDue = false;
    };
    Ticket allow(const QList<Cause> &causes);
    /// The request has failed, or has succeeded.
    void close(Ticket ticket);
    void confirm(Ticket ticket);
    /// Its caller has gone, and will hear nothing. Its offs may still go out.
    void closeRises(Ticket ticket);
    /// The same for all requests. With a journal that could not be written, due offs are lost.
    void noteStationKilled(bool journalMayLag);
    /// An unplug or a suspend, through which a board's delayed on cannot be cancelled.
    void noteDisturbance(Millis length)
    {
        m_disturbedUntil = std::max(m_disturbedUntil, m_clock.now() + length);
    }

    /// The simulated boards have slept too, so their delays act only now.
    void noteSuspend(Instant began);

    void setLocked(const Relay &relay, bool locked);
    void setLimited(const Relay &relay, bool limited);
    void setInterlocked(const Relay &one, const Relay &other, bool interlocked);

    void noteEdge(const Relay &relay, bool on, bool byHand);
    /// An All off that was given at this time has succeeded.
    void checkAllOff(Instant given);
    /// It has failed, so its offs are due.
    void noteAllOffFailed(Instant given);
    /// Somebody has given up an off that could not be sent.
    void forgiveDueOffs();
    /// Every board has been reachable for longer than any timer runs.
    void checkDueOffs();
    /// All is off and nothing runs, so no old cause explains a later edge.
    void startAfresh();

private:
    struct Licence : Cause {
        Ticket ticket = 0;
        Instant given{};
        Instant expiry = Instant::max();
        bool isUsed = false;
    };
    struct State {
        bool isOn = false;
        /// When the cause of its latest on was given.
        Instant cause{};
        bool mayStayOn = false;
        /// When an on was last asked for, or an off given up.
        Instant asked{};
        bool owesAnOff = false;
        bool mayFallByItself = false;
        bool isLimited = false;
        std::optional<Instant> lockedSince{};
        std::optional<Instant> interlockedSince{};
        Relay partner{};
    };
    static QString nameOf(const Relay &relay);
    void checkRise(const Relay &relay, const Licence &licence);

    const Clock &m_clock;
    std::function<void(const QString &)> m_report;
    std::list<Licence> m_licences;
    std::map<Relay, State> m_relays;
    Ticket m_lastTicket = 0;
    Instant m_disturbedUntil{};
};

} // namespace relaydeck::test
