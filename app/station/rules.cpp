#include "app/station/rules.h"

#include "app/boards/boardset.h"

namespace relaydeck {
namespace {

constexpr int longestChain = 8;
constexpr qsizetype mostWaitingFirings = 100;

} // namespace

Rules::Rules(Executor &executor)
    : m_executor(executor),
      m_dispatchTimer(executor.boardSet().clock(), [this] { dispatch(); }),
      m_rereadTimer(executor.boardSet().clock(), [this] { rereadTriggers(); }),
      m_clockTimer(executor.boardSet().clock(), [this] { lookAtClock(); })
{
    connect(&executor.boardSet(), &BoardSet::happened, this, &Rules::handle);
    connect(&executor.boardSet(), &BoardSet::catalogChanged, this,
            [this] { m_rereadTimer.start(0ms); });
}

Rules::~Rules()
{
    stopAll();
}

Outcome Rules::check(const Rule &rule, Executor &executor)
{
    if (const Result<Trigger> trigger = Trigger::parse(rule.when, executor.boardSet()); !trigger)
        return trigger.error();
    return checkScript(rule.script, executor);
}

void Rules::reload()
{
    if (m_executor.automation().rulesPaused)
        stopAll();
    std::list<Live> old = std::exchange(m_rules, {});
    for (const Rule &rule : m_executor.automation().rules) {
        const auto same = std::find_if(old.begin(), old.end(), [&rule](const Live &live) {
            return live.rule.name == rule.name && live.rule.when == rule.when
                   && live.rule.script == rule.script;
        });
        if (!rule.enabled)
            continue;
        if (same != old.end())
            m_rules.splice(m_rules.end(), old, same);
        else if (const Result<Trigger> trigger = Trigger::parse(rule.when, m_executor.boardSet()))
            m_rules.push_back({rule, *trigger});
        else
            emit alarm(tr("Rule \"%1\" cannot run. %2").arg(rule.name, trigger.error().message));
    }
    for (Live &live : old)
        live.runner.reset();
    if (!m_clockTimer.isActive()) {
        m_lastLook = m_executor.boardSet().clock().wallTime().toLocalTime();
        m_clockTimer.start(1s);
    }
}

// A threshold in a gauge's unit follows a change of that gauge's scale.
void Rules::rereadTriggers()
{
    for (Live &live : m_rules) {
        const Result<Trigger> trigger = Trigger::parse(live.rule.when, m_executor.boardSet());
        if (trigger && trigger->when() != live.trigger.when())
            live.trigger = *trigger;
    }
}

void Rules::stopAll()
{
    for (Live &live : m_rules) {
        live.runner.reset();
        live.depths.clear();
    }
}

void Rules::lookAtClock()
{
    const QDateTime now = m_executor.boardSet().clock().wallTime().toLocalTime();
    for (Live &live : m_rules) {
        if (live.trigger.isScheduled())
            m_clockTimer.start(1s);
        if (live.trigger.firesBetween(m_lastLook, now))
            fire(live, 0);
    }
    m_lastLook = now;
}

void Rules::handle(const Event &event)
{
    int depth = 0;
    for (const Live &live : m_rules) {
        if (live.running && (event.cause == Cause::Rule || event.cause == Cause::Interlock))
            depth = std::max(depth, live.depths.value(0) + 1);
    }
    for (Live &live : m_rules) {
        if (live.trigger.firesOn(event))
            fire(live, depth);
    }
}

void Rules::fire(Live &live, int depth)
{
    if (live.stopped || m_executor.automation().rulesPaused)
        return;
    if (depth > longestChain || live.depths.size() >= mostWaitingFirings) {
        live.stopped = true;
        live.depths.resize(live.running ? 1 : 0);
        emit alarm((depth > longestChain ? tr("Rules are feeding each other, so \"%1\" was "
                                              "stopped: change it to start it again.")
                                         : tr("Rule \"%1\" fires faster than it can run, and was "
                                              "stopped: change it to start it again."))
                       .arg(live.rule.name));
        return;
    }
    live.depths.append(depth);
    m_dispatchTimer.start(0ms); // Events come from deep inside a board.
}

void Rules::dispatch()
{
    for (Live &live : m_rules) {
        if (live.running || live.depths.isEmpty())
            continue;
        const Result<Script> script = Script::parse(live.rule.script, m_executor.vocabulary());
        live.runner = std::make_unique<ScriptRunner>(
            m_executor, script ? *script : Script(),
            Origin{.cause = Cause::Rule, .author = tr("rule \"%1\"").arg(live.rule.name)});
        live.running = true;
        (script ? live.runner->start() : Reply::ready(script.error()))
            .then(this, [this, &live](const Outcome &outcome) {
                live.running = false;
                live.depths = live.depths.mid(1);
                m_dispatchTimer.start(0ms);
                if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
                    emit alarm(
                        tr("Rule \"%1\" failed. %2").arg(live.rule.name, outcome.error().message));
            });
    }
}

} // namespace relaydeck
