#pragma once

#include "app/boards/devices/devicefile.h"
#include "app/device/readbackmodel.h"

namespace relaydeck::serial {

Values valuesOf(const OptionValues &options);

/// Drives any simple serial board by its device file. Many replies have neither a frame nor a sum,
/// so a reply counts only if nothing else comes with it, and a change that nobody has asked for
/// only if it is read twice. Not tried on a real board.
class Model final : public ReadBackModel
{
    Q_OBJECT

public:
    explicit Model(const ModelContext &context);

    Task<Outcome> handshake() override;
    bool hasAnswered() const override;
    Task<Outcome> poll() override;
    Millis pollInterval() const override;
    Task<Outcome> readEverything() override;
    bool readsOutputs() const override { return bool(m_dialect.read); }
    bool writesWhole() const override { return m_dialect.set && !readsOutputs(); }

private:
    Task<Outcome> sendRelays(RelayMask relays, bool on, Attempt attempt) override;
    Task<Outcome> readRelays(RelayMask relays) override;
    QString adviceOnStuck(RelayMask relays) const override;

    /// Returns what the reply says of the relays. An odd reply is Rejected.
    Task<Result<RelayMask>> ask(Message message, int index, RelayMask on);
    /// As `ask()`, for a message that switches nothing: an odd reply means that it is not our
    /// board.
    Task<Result<RelayMask>> query(Message message, int index);
    Task<Outcome> write(Message message, RelayMask relays, RelayMask on);
    Task<Outcome> readPart(RelayMask part);
    /// Whether a reading is the board's, and not the request itself on a line that echoes.
    Task<Result<bool>> isFromBoard(RelayMask part, RelayMask read);

    const DeviceFile m_device = deviceIn(state().options());
    const Values m_values = valuesOf(state().options());
    const Dialect m_dialect = m_device.dialects.value(m_values.relays);
    /// As last read or written.
    RelayMask m_expected;
    int m_polled = 0;
    /// A request was not heard back, which shows that the line does not echo. That holds until the
    /// next poll or unexpected reading, since the cable may be changed.
    bool m_isLineWithoutEcho = false;
    bool m_hearsOnlyEcho = false;
};

} // namespace relaydeck::serial
