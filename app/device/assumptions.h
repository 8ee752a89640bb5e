#pragma once

#include "app/core/future.h"
#include "app/device/boardconfig.h"
#include "app/device/boardstate.h"

namespace relaydeck {

class BoardModel;

/// Tracks the outputs of a board that cannot be read: remembers between runs what was last written,
/// lets the user declare their state, and refuses a write that would overwrite unknown outputs.
class Assumptions : public QObject
{
    Q_OBJECT

public:
    Assumptions(BoardState &state, const BoardModel &model, const BoardConfig &config);

    /// Reads what was last written, if this board needs that and it has not been read yet.
    Reply load();
    /// Fills in the outputs that are unknown or stale.
    Outcome assume(Assumption assumption);
    /// Applies the assumption of `assumeForNow()` or, without one, of the configuration.
    void applyConfigured();
    /// Overrides the configured assumption until the next call.
    void assumeForNow(Assumption assumption);
    bool remembersAWrite() const { return !m_lastWritten.empty(); }
    /// The outputs that are on, or above 0: as they are known, else as they were last written.
    RelayMask meantOn(ChannelKind kind) const;
    /// As `meantOn()`, and those that were sent an on whose outcome is not known.
    RelayMask mayBeOn(ChannelKind kind) const;
    void noteOnSent(ChannelKind kind, RelayMask outputs) { m_unansweredOns[kind] |= outputs; }
    /// An off for these has gone unanswered, so what was last written to them is not known.
    void forget(ChannelKind kind, RelayMask outputs);
    /// Stores the known outputs as the last written.
    void remember();
    /// Finishes when the values of the last `remember()` are on disk.
    Reply latestSave() const { return m_latestSave; }

    /// These boards have moved, each to its port, and take along what was last written to them.
    static void move(const QList<std::pair<const Assumptions *, QString>> &boards);

    /// Whether some outputs cannot be written one by one until the user has chosen a state.
    bool needsStartingState(ChannelKind kind) const;
    /// Refuses a write to these channels if it would overwrite others that are not known.
    Outcome checkWrite(ChannelKind kind, RelayMask written) const;
    Outcome checkToggle(RelayMask relays) const;

private:
    using Values = std::map<ChannelId, double>;
    QString filePath(const QString &port) const;
    void store(const Values &values);
    Error refusal(const QString &cause, ChannelKind kind) const;

    BoardState &m_state;
    const BoardModel &m_model;
    const BoardConfig &m_config;
    Assumption m_forNow = Assumption::Nothing;
    Values m_lastWritten;
    QMap<ChannelKind, RelayMask> m_unansweredOns;
    std::optional<Reply> m_loading;
    Reply m_latestSave = Reply::ready(Done());
};

} // namespace relaydeck
