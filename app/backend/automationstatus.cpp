#include "app/backend/automationstatus.h"

#include "app/command/when.h"
#include "app/core/replies.h"

namespace relaydeck {

AutomationStatus::AutomationStatus(Backend &backend) : m_backend(backend)
{
    connect(&backend, &Backend::runsChanged, this, [this](const RunRecord &record) {
        take(record);
        emit changed();
    });
}

void AutomationStatus::take(const RunRecord &record)
{
    using enum ItemKind;
    m_records[{record.kind == RunRecord::Kind::Rule ? Rule : Sequence, record.name}] = record;
}

Reply AutomationStatus::refresh()
{
    const Promise<Outcome> checked;
    m_backend.ask(request::FindProblems())
        .then(this, [this, checked](const Result<QList<Problem>> &problems) {
            if (!problems)
                return checked.finish(problems.error());
            m_problems.clear();
            for (const Problem &problem : *problems) {
                // The two actions are one item, which has no name.
                const bool isAction = problem.kind == ItemKind::Action;
                m_problems[{problem.kind, isAction ? QString() : problem.name}] =
                    isAction ? u"%1: %2"_s.arg(problem.name, problem.message) : problem.message;
            }
            emit changed();
            checked.finish(Done());
        });
    const Promise<Outcome> read;
    m_backend.ask(request::ReadRuns())
        .then(this, [this, read](const Result<QList<RunRecord>> &records) {
            if (!records)
                return read.finish(records.error());
            m_records.clear();
            for (const RunRecord &record : *records)
                take(record);
            emit changed();
            read.finish(Done());
        });
    return allOf(this, {checked.future(), read.future()});
}

QString AutomationStatus::problemOf(const AutomationItem &item) const
{
    const auto found = m_problems.find(item);
    return found == m_problems.end() ? QString() : found->second;
}

RuleState AutomationStatus::stateOf(const Rule &rule) const
{
    if (!rule.enabled)
        return RuleState::Disabled;
    if (m_problems.contains({ItemKind::Rule, rule.name}))
        return RuleState::Broken;
    return m_backend.workspace().automation().rulesPaused ? RuleState::Paused : RuleState::Active;
}

QList<Run> AutomationStatus::runsOf(const AutomationItem &item) const
{
    const auto found = m_records.find(item);
    return found == m_records.end() ? QList<Run>() : found->second.runs;
}

QString AutomationStatus::holdUpOf(const AutomationItem &item) const
{
    const auto record = m_records.find(item);
    const Result<Rule> rule = findNamed(m_backend.workspace().automation().rules, item.name);
    if (record == m_records.end() || !rule || stateOf(*rule) != RuleState::Active
        || record->second.runs.value(0, {.result = Run::Result::Done}).result
               == Run::Result::Running)
        return {};
    switch (record->second.memory.passing) {
    case RuleMemory::Passing::CutShort:
        return tr("waits to be tried again");
    case RuleMemory::Passing::Suspended:
    case RuleMemory::Passing::Halted:
        return tr("rests until you enable it again");
    default:
        return {};
    }
}

QDateTime AutomationStatus::nextRunOf(const AutomationItem &item) const
{
    const Workspace &workspace = m_backend.workspace();
    const QList<Rule> &rules = workspace.automation().rules;
    const auto rule = std::ranges::find(rules, item.name, &Rule::name);
    if (item.kind != ItemKind::Rule || rule == rules.end() || stateOf(*rule) != RuleState::Active)
        return {};
    const Result<When> when = parseWhen(rule->when, workspace.vocabulary());
    const auto record = m_records.find(item);
    const Clock &clock = m_backend.clock();
    return when ? nextFiring(*when, clock.wallTime(),
                             {m_backend.timeZone(), workspace.automation().location},
                             record == m_records.end()
                                 ? QDateTime()
                                 : record->second.lastDue.value_or(QDateTime()))
                : QDateTime();
}

} // namespace relaydeck
