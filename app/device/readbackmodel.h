#pragma once

#include "app/device/boardmodel.h"

namespace relaydeck {

/// For a board whose writes are safe to repeat and prove nothing: only reading the relays back
/// does. What has not followed is written again.
class ReadBackModel : public BoardModel
{
    Q_OBJECT

public:
    using BoardModel::BoardModel;

    Task<Outcome> writeRelays(RelayMask on, RelayMask off) final;
    Task<Outcome> toggleRelays(RelayMask relays) final;

protected:
    static constexpr int attempts = 3;

    /// A retry should use the plainest command that there is.
    virtual Task<Outcome> sendRelays(RelayMask relays, bool on, bool isRetry) = 0;
    /// Reports the present state of these relays, and perhaps of others.
    virtual Task<Outcome> readRelays(RelayMask relays) = 0;
    /// Why relays of this board might not follow, with the cure.
    virtual QString adviceOnStuck(RelayMask relays) const = 0;

    Error stuck(RelayMask relays, bool on) const;
    /// For a board that tells how many it has. The rest of those declared are absent.
    void setRelayCount(int count);
    RelayMask presentRelays() const { return state().presentChannels(ChannelKind::Relay); }

private:
    /// "All" means all that are there; any other relay that is not there is an error.
    Outcome checkPresent(RelayMask relays) const;
    Task<Outcome> drive(RelayMask relays, bool on);
};

} // namespace relaydeck
