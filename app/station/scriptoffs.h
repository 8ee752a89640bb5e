#pragma once

#include "app/station/scripteffects.h"

namespace relaydeck {

/// Which offs are due if a run is cut short.
enum class OffOnStop {
    /// Only those that it is sending just then.
    Nothing,
    WhatItSwitchesOffLater,
    /// Those, and all that it has switched on.
    Everything,
};

/// Keeps the due offs of one run in step with the line that it has reached.
class ScriptOffs
{
public:
    ScriptOffs(BoardSet &boards, DueOffs &dueOffs, const Activity &activity, ScriptEffects effects,
               OffOnStop mode);

    const ScriptEffects &effects() const { return m_effects; }
    /// The outputs that this line, or one after it, switches off.
    Outputs furtherDown(qsizetype place) const;

    /// The offs are due from now on, although no line has been reached yet.
    void begin() { book(wantedAt(0), {}); }
    /// The run is at this line. Finishes when that line may be sent.
    Reply reach(qsizetype place);
    /// The run goes on at this line, and first switches these on. Finishes when it may.
    Reply resumeAt(qsizetype place, const Outputs &ons);
    /// The last line is done.
    void finish() { book({}, {}); }
    /// While it is set, no other command takes an output over.
    void setWatching(bool isWatching);
    /// Takes back the outputs that other commands have taken over, as for a run that starts afresh.
    void reclaim();

private:
    Outputs wantedAt(qsizetype place) const;
    void putInJournal();
    void book(const Outputs &wanted, const Outputs &reclaimed);

    BoardSet &m_boards;
    DueOffs &m_dueOffs;
    const Activity &m_activity;
    ScriptEffects m_effects;
    OffOnStop m_mode;
    /// Relays that were locked before the run, or whose board takes no writes.
    Outputs m_exempt;
    Outputs m_normallyClosed;
    /// What the lines so far have switched on, and have not switched off again.
    Outputs m_held;
    Outputs m_booked;
    qsizetype m_place = 0;
    bool m_isInJournal = false;
};

} // namespace relaydeck
