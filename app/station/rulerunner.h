#pragma once

#include "app/station/clocktrigger.h"
#include "app/station/heldrelays.h"
#include "app/station/presstrigger.h"
#include "app/station/runlog.h"
#include "app/station/scriptrun.h"
#include "app/workspace/parsedrule.h"

#include <deque>

namespace relaydeck {

struct CompiledRule : ParsedRule {
    /// Unset while one of its boards is being connected anew.
    std::optional<ScriptEffects> effects;
};

/// Runs one rule. Each firing is an activity.
///
/// A time, a link, an input or a relay fires at a moment. A level or a `for` is a standing state:
/// the rule runs once for each time that it is met, as soon as it can, and is tried again if it was
/// cut short through no fault of its own. RuleMemory has what it knows of that.
class RuleRunner : public QObject, public std::enable_shared_from_this<RuleRunner>
{
    Q_OBJECT

public:
    static constexpr qsizetype longestChain = 8;
    static constexpr std::size_t mostWaitingFirings = 100;

    struct Parts {
        Executor &executor;
        Activities &activities;
        RunLog &log;
        /// Whether the rule of this name fires when the board with this id goes offline.
        std::function<bool(const QString &rule, const QString &board)> firesWhenOffline;
        /// Whether an enabled rule has this trigger.
        std::function<bool(const When &)> isListenedFor;
    };

    RuleRunner(Parts parts, Rule rule, Result<CompiledRule> compiled);

    const Rule &rule() const { return m_rule; }
    const Result<CompiledRule> &compiled() const { return m_compiled; }
    bool isArmed() const { return m_isArmed; }
    bool isRunning() const { return m_run != nullptr; }
    bool isStoppedAsLoop() const { return m_isStoppedAsLoop; }
    /// As they were last known.
    const ScriptEffects &effects() const { return m_effects; }

    /// The rule goes on with the same script, perhaps under another name.
    void update(const Rule &rule, const Result<CompiledRule> &compiled);
    /// Starts to watch the trigger, afresh.
    void arm();
    /// Looks again whether a standing trigger or a waiting firing can run.
    void wake() { m_dispatchTimer.start(0ms); }
    /// All off is about to reach these boards.
    void noteAllOff(const QSet<QString> &boards, bool isEverywhere);
    /// Stops the firing that runs, which sends its due offs, and drops those that wait.
    Reply stop(const QString &reason);
    /// As `stop()`, and the rule never fires again.
    Reply retire(const QString &reason);

signals:
    void alarm(const relaydeck::Alarm &alarm);
    /// A failure, or a firing that was skipped for an unusual reason.
    void happened(const relaydeck::Event &event);
    void stoppedAsLoop();

private:
    using Passing = RuleMemory::Passing;

    struct Firing {
        QStringList chain{};
        bool isOfAllOff = false;
        /// Finishes when a restart would no longer repeat the firing.
        Reply noted = Reply::ready(Done());
        Instant time{};
    };

    BoardSet &boards() const { return m_parts.executor.boards(); }
    bool isPaused() const { return m_parts.executor.workspace().automation().rulesPaused; }
    bool isStanding() const { return relaydeck::isStanding(m_compiled->when); }
    bool mayStartALoad() const { return m_effects.mayStartALoad; }
    RuleMemory memory() const { return m_parts.log.memoryOf(m_rule.name); }
    void remember(const RuleMemory &memory) { m_parts.log.remember(m_rule.name, memory); }

    bool remembersItsState() const;

    void watchClock();
    void watchState();
    void watchPresses(const when::Pressed &press);
    void handleChange(const StateTrigger::Change &change);
    void handlePassing(const StateTrigger::Change &change);
    void fire(Firing firing);
    void dispatch();
    void considerPassing();
    bool takeFiring();
    bool meetsConditions(bool notesSkip);
    void start(const Firing &firing, const RunProgress &progress = {});
    void watchHeldRelays(const std::optional<Subject> &awaited);
    void finish(const Outcome &outcome);
    QString settlePassing(const Outcome &outcome);
    void skip(const QString &reason);
    void skipWaiting(const QString &reason);
    void record(const QString &value, const QString &text);

    Parts m_parts;
    Rule m_rule;
    Result<CompiledRule> m_compiled;
    ScriptEffects m_effects{.mayStartALoad = true};
    bool m_isArmed = false;
    bool m_isStoppedAsLoop = false;
    std::optional<ClockTrigger> m_clockTrigger;
    std::optional<StateTrigger> m_stateTrigger;
    std::optional<PressTrigger> m_pressTrigger;
    /// All off has come while a link's `for` was counting.
    bool m_isCancelled = false;
    /// When the value went missing that was last told of.
    std::optional<Instant> m_toldGap;
    /// The conditions are checked when a firing leaves the queue.
    std::deque<Firing> m_waiting;

    std::shared_ptr<ScriptRun> m_run;
    ActivityPtr m_activity;
    RunProgress m_progress;
    std::unique_ptr<HeldRelays> m_held;

    /// What has happened since a standing trigger was last met.
    struct Attempts {
        bool hasNotedSkip = false;
        bool hasToldOfHalt = false;
        int unexplainedOffs = 0;
        QString lastAlarm{};
        Millis pause = 0ms;
        Instant next{};
        std::function<bool()> obstacle{};
    } m_attempts;

    Timer m_dispatchTimer{boards().clock(), [this] { dispatch(); }};
};

} // namespace relaydeck
