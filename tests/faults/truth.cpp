#include "tests/faults/truth.h"

namespace relaydeck::test {

QString Truth::nameOf(const Relay &relay)
{
    return u"%1/%2"_s.arg(relay.first).arg(numberOf(relay.second));
}

Truth::Ticket Truth::allow(const QList<Cause> &causes)
{
    ++m_lastTicket;
    for (const Cause &cause : causes) {
        m_licences.push_back({cause, m_lastTicket, m_clock.now()});
        State &state = m_relays[cause.relay];
        state.mayStayOn = state.mayStayOn || (cause.rises && !cause.ends);
        state.mayFallByItself = state.mayFallByItself || cause.ends;
        if (cause.rises)
            std::tie(state.asked, state.owesAnOff) = std::pair(m_clock.now(), false);
    }
    return m_lastTicket;
}

void Truth::close(Ticket ticket)
{
    for (Licence &licence : m_licences) {
        if (licence.ticket == ticket && !licence.staysDue)
            licence.expiry =
                std::min(licence.expiry, m_clock.now() + flight + licence.boardDelay.value_or(0ms));
    }
}

void Truth::confirm(Ticket ticket)
{
    for (Licence &licence : m_licences)
        licence.staysDue = licence.staysDue && licence.ticket != ticket;
    close(ticket);
}

void Truth::closeRises(Ticket ticket)
{
    for (Licence &licence : m_licences) {
        if (licence.ticket == ticket && !licence.rises)
            licence.ticket = 0;
    }
    close(ticket);
}

void Truth::noteStationKilled(bool journalMayLag)
{
    for (const Licence &licence : m_licences)
        close(licence.ticket);
    noteDisturbance(0ms);
    if (journalMayLag)
        forgiveDueOffs();
}

void Truth::noteSuspend(Instant began)
{
    noteDisturbance(0ms);
    for (Licence &licence : m_licences) {
        if (licence.expiry >= began)
            licence.expiry = std::max(licence.expiry, m_clock.now() + flight);
    }
}

void Truth::setLocked(const Relay &relay, bool locked)
{
    State &state = m_relays[relay];
    state.lockedSince =
        locked ? state.lockedSince.value_or(m_clock.now()) : std::optional<Instant>();
}

void Truth::setLimited(const Relay &relay, bool limited)
{
    State &state = m_relays[relay];
    state.isLimited = limited;
    state.mayFallByItself = state.mayFallByItself || limited;
}

void Truth::setInterlocked(const Relay &one, const Relay &other, bool interlocked)
{
    for (const auto &[relay, partner] : {std::pair(one, other), std::pair(other, one)}) {
        State &state = m_relays[relay];
        state.partner = partner;
        state.interlockedSince =
            interlocked ? state.interlockedSince.value_or(m_clock.now()) : std::optional<Instant>();
        state.mayFallByItself = state.mayFallByItself || interlocked;
    }
}

void Truth::noteEdge(const Relay &relay, bool on, bool byHand)
{
    State &state = m_relays[relay];
    state.isOn = on;
    if (byHand) {
        state.cause = state.asked = m_clock.now();
        state.mayStayOn = true;
        state.owesAnOff = false;
        return;
    }
    const auto isGood = [&](const Licence &licence) {
        return licence.relay == relay && licence.rises == on && m_clock.now() <= licence.expiry;
    };
    if (!on) {
        if (!state.mayFallByItself && std::ranges::none_of(m_licences, isGood))
            m_report(u"an edge without a cause: %1 went off"_s.arg(nameOf(relay)));
        return;
    }

    // Which of several causes it was cannot be told, so each doubt counts in the station's favour:
    // there must be one for each edge, and the newest is taken to be behind it.
    const auto good = std::ranges::count_if(m_licences, isGood);
    const auto spent = std::ranges::find_if(m_licences, [&](const Licence &licence) {
        return licence.relay == relay && licence.rises && !licence.isUsed;
    });
    if (good == 0 || spent == m_licences.end())
        return m_report(u"an edge without a cause: %1 went on"_s.arg(nameOf(relay)));
    spent->isUsed = true;
    Licence kindest;
    for (const Licence &licence : m_licences) {
        if (!isGood(licence))
            continue;
        state.cause = licence.given;
        if (!kindest.boardDelay)
            kindest = licence;
    }
    checkRise(relay, kindest);
}

void Truth::checkRise(const Relay &relay, const Licence &licence)
{
    const State &state = m_relays[relay];
    const auto holds = [&](const std::optional<Instant> &since) {
        const bool wasOutOfReach = licence.boardDelay && m_disturbedUntil + 3s >= licence.given;
        return since && *since + 5 * flight < m_clock.now()
               && !(wasOutOfReach && licence.given <= *since);
    };
    if (holds(state.lockedSince))
        m_report(u"a locked relay went on: "_s + nameOf(relay));
    if (holds(state.interlockedSince) && m_relays[state.partner].isOn)
        m_report(u"an interlock was broken: %1 went on beside %2"_s.arg(nameOf(relay),
                                                                        nameOf(state.partner)));
}

void Truth::checkAllOff(Instant given)
{
    m_licences.remove_if([given](const Licence &licence) {
        return licence.rises && licence.given + flight < given;
    });
    for (const auto &[relay, state] : m_relays) {
        if (state.isOn && state.cause + flight < given)
            m_report(u"on after All off: "_s + nameOf(relay));
    }
}

void Truth::noteAllOffFailed(Instant given)
{
    for (auto &[relay, state] : m_relays)
        state.owesAnOff = state.owesAnOff || (state.isOn && state.asked + flight < given);
}

void Truth::forgiveDueOffs()
{
    for (auto &[relay, state] : m_relays) {
        state.mayStayOn = true;
        state.owesAnOff = false;
        state.asked = m_clock.now();
    }
}

void Truth::checkDueOffs()
{
    for (const auto &[relay, state] : m_relays) {
        if (state.isOn && (!state.mayStayOn || state.owesAnOff || state.isLimited))
            m_report(u"a due off was lost: "_s + nameOf(relay));
    }
}

void Truth::startAfresh()
{
    m_licences.clear();
    for (auto &[relay, state] : m_relays) {
        state.mayStayOn = state.owesAnOff = false;
        state.mayFallByItself = state.isLimited || state.interlockedSince;
    }
}

} // namespace relaydeck::test
