#pragma once

#include "app/device/boardmodel.h"

namespace relaydeck::virtualswitches {

constexpr auto relaysKey = "relays"_L1;

/// Relays that are only a file. A write is confirmed when it is on disk, so a switch that shows as
/// on is still on after a power cut.
class Model final : public BoardModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    Task<Outcome> poll() override { return finishedTask<Outcome>(Done()); }
    Millis pollInterval() const override { return 24h; }
    Task<Outcome> readEverything() override { return poll(); }
    Task<Outcome> writeRelays(RelayMask on, RelayMask off) override;

private:
    void report(RelayMask on);

    /// With those beyond the board's present count.
    RelayMask m_on;
};

} // namespace relaydeck::virtualswitches
