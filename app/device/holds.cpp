#include "app/device/holds.h"

#include "app/device/boardmodel.h"
#include "app/device/connection.h"
#include "app/device/relaycontrol.h"

namespace relaydeck {

Holds::Holds(Clock &clock, BoardState &state, BoardModel &model, Connection &connection,
             RelayControl &relays)
    : m_state(state),
      m_model(model),
      m_connection(connection),
      m_relays(relays),
      m_renewal(clock, [this] { renew(); })
{
    connect(&state, &BoardState::channelChanged, this, [this](ChannelId id) {
        if (id.kind != ChannelKind::Relay || !held().has(id.index))
            return;
        if (!m_state.channel(id).isKnown())
            end(RelayMask::only(id.index),
                Error::unreachable(tr("The link was lost, so the hold has ended; the board's timer "
                                      "drops the relay.")));
        else if (!m_state.channel(id).isOn())
            end(RelayMask::only(id.index), Done{tr("The relay went off, so the hold has ended.")});
    });
}

Holds::~Holds()
{
    end(held(), Error::cancelled(tr("The board was closed.")));
}

bool Holds::areOffered() const
{
    return m_model.restartsTimers();
}

bool Holds::canTime(Millis timeout) const
{
    return timeout >= shortestTimeout && m_model.boardPulse(timeout) == timeout;
}

RelayMask Holds::held() const
{
    RelayMask relays;
    for (const Hold &hold : m_holds)
        relays |= hold.relays;
    return relays;
}

Reply Holds::start(RelayMask relays, Millis timeout, Cause cause)
{
    const Promise<Outcome> promise;
    m_starting |= relays;
    m_relays.pulse(relays, timeout, cause).then(this, [=, this](const Outcome &outcome) {
        const RelayMask on = relays & m_starting & m_state.relaysOn();
        m_starting -= relays;
        if (!outcome || on.none())
            return promise.finish(outcome);
        end(on, Done{tr("Another hold took over.")});
        m_holds.push_back({on, timeout, cause, promise});
        if (!m_renewal.isActive() || timeout < defaultTimeout)
            m_renewal.start(shortestTimeout / 3);
    });
    return promise.future();
}

void Holds::renew()
{
    Millis next = Millis::max();
    for (const Hold &hold : m_holds)
        next = std::min(next, hold.timeout / 3);
    if (m_holds.empty())
        return;
    m_renewal.start(next);
    for (const Hold &hold : std::list(m_holds)) {
        const auto renewed = std::make_shared<RelayMask>();
        const auto run = [this, hold, renewed] {
            *renewed = hold.relays & held();
            return renewed->none() ? finishedTask<Outcome>(Done())
                                   : m_model.startPulse(*renewed, hold.timeout);
        };
        m_connection.submit({.run = run, .maySwitchOn = true})
            .then(this, [this, hold, renewed](const Outcome &outcome) {
                if (!outcome)
                    end(hold.relays, outcome);
                // An off that crossed the renewal on the wire has been undone by it.
                if (const RelayMask undone = (*renewed - held()) & m_state.relaysOn();
                    undone.any() && m_state.isUsable())
                    m_relays.write({}, undone, hold.cause);
            });
    }
}

void Holds::release(RelayMask relays)
{
    if ((m_starting & relays).any())
        m_relays.write({}, m_starting & relays, Cause::Timer);
    m_starting -= relays;
    for (const Hold &hold : std::list(m_holds)) {
        if ((hold.relays & relays).any())
            m_relays.write({}, hold.relays & relays, hold.cause);
    }
    end(relays, Done());
}

void Holds::end(RelayMask relays, const Outcome &outcome)
{
    QList<Promise<Outcome>> ended;
    m_holds.remove_if([&](Hold &hold) {
        hold.relays -= relays;
        if (hold.relays.none())
            ended.append(hold.promise);
        return hold.relays.none();
    });
    for (const Promise<Outcome> &promise : std::as_const(ended))
        promise.finish(outcome);
}

} // namespace relaydeck
