#include "app/station/automationrunner.h"

#include "app/command/sentence.h"
#include "app/core/replies.h"
#include "app/station/conditions.h"
#include "app/station/control/outlook.h"

namespace relaydeck {

void AutomationRunner::start(bool runsStartAction)
{
    if (m_rules)
        return;
    m_parts.activities.stop(
        [](const Activity &activity) { return activity.info.kind == ActivityKind::Action; },
        Error::cancelled(tr("Automation has started again.")));
    m_parts.keeper.setKeepsAllOnline(true);
    m_rules = std::make_unique<Rules>(m_parts.executor, m_parts.activities, m_parts.log);
    connect(m_rules.get(), &Rules::alarm, this, &AutomationRunner::alarm);
    connect(m_rules.get(), &Rules::happened, this, &AutomationRunner::happened);
    connect(m_rules.get(), &Rules::problemsChanged, this, &AutomationRunner::statusChanged);
    applyWorkspace();
    m_parts.controllers.setRunning(true);
    emit statusChanged();
    if (runsStartAction)
        runAction(m_parts.store.current().automation().onStart, tr("the start-up action"),
                  boardPatience);
}

Reply AutomationRunner::stop(bool runsQuitAction)
{
    if (!m_rules)
        return Reply::ready(Done());
    m_parts.controllers.setRunning(false);
    // The Rules object must live until its stopped firings have reported their results.
    Rules *rules = m_rules.release();
    rules->setParent(this);
    const Reply rulesStopped = rules->stop();
    rulesStopped.then(rules, [rules](const Outcome &) { rules->deleteLater(); });
    const Reply actionStopped = m_parts.activities.stop(
        [](const Activity &activity) { return activity.info.kind == ActivityKind::Action; },
        Error::cancelled(tr("Automation has ended.")));
    m_missedOffs.setRules({});
    m_parts.keeper.setKeepsAllOnline(false);
    emit statusChanged();
    const Reply action =
        runAction(runsQuitAction ? m_parts.store.current().automation().onQuit : QString(),
                  tr("the quit action"), 0ms);
    // Always succeeds: each failure has already raised an alarm.
    return transformed(this, allOf(this, {rulesStopped, actionStopped, action}),
                       [](const Outcome &) { return Done(); });
}

void AutomationRunner::applyWorkspace()
{
    m_parts.controllers.applyWorkspace();
    if (!m_rules)
        return;
    m_rules->reload();
    m_missedOffs.setRules(m_rules->scheduled());
}

void AutomationRunner::noteEdit(const Edit &edit)
{
    using Passing = RuleMemory::Passing;
    m_parts.controllers.noteEdit(edit);
    const auto *put = std::get_if<edit::Put<Rule>>(&edit);
    const auto *enable = std::get_if<edit::EnableRule>(&edit);
    const auto *pause = std::get_if<edit::PauseRules>(&edit);
    const QList<Rule> &rules = m_parts.store.current().automation().rules;
    QStringList names = pause && !pause->paused ? namesOf(rules) : QStringList();
    if (put || enable) {
        if (const Result<Rule> rule = findNamed(rules, put ? put->item.name : enable->name);
            rule && rule->enabled)
            names.append(rule->name);
    }
    if (names.isEmpty())
        return;

    m_parts.log.load().then(this, [this, names, isResuming = pause != nullptr](const Outcome &) {
        for (const QString &name : names) {
            RuleMemory memory = m_parts.log.memoryOf(name);
            if (memory.passing == Passing::Suspended)
                memory.passing = Passing::CutShort;
            else if (!isResuming
                     && (memory.passing == Passing::Halted || memory.passing == Passing::Unknown))
                memory.passing = Passing::NotRun;
            m_parts.log.remember(name, memory);
        }
        if (m_rules)
            m_rules->wake();
    });
}

Reply AutomationRunner::runAction(const QString &text, const QString &author, Millis patience)
{
    const Result<Script> script = Script::parse(text, m_parts.store.current().vocabulary());
    Reply reply = Reply::ready(script ? Outcome(Done()) : script.error());
    const auto fail = [this, author](const QString &problem) {
        const QString message = tr("There was trouble in %1. %2").arg(author, problem);
        emit happened({.time = m_parts.boards.clock().wallTime(),
                       .kind = EventKind::Error,
                       .name = author,
                       .value = u"failed"_s,
                       .cause = Cause::Rule,
                       .detail = message});
        emit alarm({message});
    };
    if (script && !script->lines.isEmpty()) {
        const auto activity =
            std::make_shared<Activity>(Activity{.info = {.kind = ActivityKind::Action,
                                                         .description = author,
                                                         .owner = tr("the station")},
                                                .origin = {Cause::Rule, author}});
        const auto run = std::make_shared<ScriptRun>(
            m_parts.boards.clock(), m_parts.executor, m_parts.activities,
            Future<Result<Script>>::ready(script), activity, OffOnStop::WhatItSwitchesOffLater);
        run->waitForBoards(patience);
        const auto missing = std::make_shared<QString>();
        connect(run.get(), &ScriptRun::boardsMissing, this,
                [missing, fail](const QStringList &names) {
                    *missing = tr("These boards did not come online within %1 s: %2.")
                                   .arg(boardPatience / 1s)
                                   .arg(names.join(u", "));
                    fail(*missing);
                });
        reply = transformed(this, ScriptRun::start(run), [missing](const Outcome &outcome) {
            return outcome ? outcome
                           : Error{outcome.error().kind,
                                   (*missing + u' ' + outcome.error().message).trimmed()};
        });
    }
    reply.then(this, [fail](const Outcome &outcome) {
        if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
            fail(outcome.error().message);
    });
    return reply;
}

Outcome AutomationRunner::checkScript(const QString &text) const
{
    const Result<Script> script = Script::parse(text, m_parts.store.current().vocabulary());
    const Result<ScriptEffects> plan =
        script ? ScriptEffects::of(*script, m_parts.executor) : script.error();
    return plan ? Outcome(Done()) : plan.error();
}

QList<Problem> AutomationRunner::findProblems() const
{
    using Kind = ItemKind;
    const Workspace &workspace = m_parts.store.current();
    const Automation &automation = workspace.automation();
    QList<Problem> problems = m_parts.controllers.problems() + brokenRules();
    const auto note = [&problems](ItemKind kind, const QString &name, const auto &result) {
        if (!result)
            problems.append({kind, name, result.error().message});
    };
    if (!m_rules) {
        for (const Rule &rule : automation.rules)
            note(Kind::Rule, rule.name, Rules::check(rule, workspace, m_parts.executor));
    }
    for (const Sequence &sequence : automation.sequences)
        note(Kind::Sequence, sequence.name, checkScript(sequence.script));
    for (const Scene &scene : automation.scenes)
        note(Kind::Scene, scene.name, m_parts.executor.plan(command::ApplyScene{scene.id}));
    note(Kind::Action, tr("start-up"), checkScript(automation.onStart));
    note(Kind::Action, tr("quit"), checkScript(automation.onQuit));
    return problems;
}

Outcome AutomationRunner::checkSwitchesNothing(const Workspace &restored) const
{
    if (const std::optional<QString> rule =
            m_rules ? m_rules->firingStoppedBy(restored) : std::nullopt)
        return Error::unsafe(
            tr("That would cut rule \"%1\" short: stop it first, or let it end.").arg(*rule));
    if (const std::optional<QString> rule =
            m_rules ? m_rules->firingStartedBy(restored) : std::nullopt)
        return Error::unsafe(
            tr("That would fire rule \"%1\" at once, since its trigger is met.").arg(*rule));
    if (const std::optional<QString> relay =
            relaySwitchedBy(restored, m_parts.controllers, m_parts.boards))
        return Error::unsafe(
            tr("That would have a controller switch %1 at once, which an undo never does.")
                .arg(*relay));
    const QSet<QString> busy = m_parts.activities.boardsInUse();
    for (const BoardEntry &board : m_parts.store.current().config().boards) {
        const BoardEntry *entry = restored.findBoard(board.config.id);
        if (busy.contains(board.config.id)
            && (!entry || !isSameConnection(entry->config, board.config)))
            return Error::unsafe(
                tr("That would end what is running on %1: stop that first, or let it end.")
                    .arg(board.config.name));
        const Device *device = m_parts.boards.find(board.config.id);
        if (!entry || !device)
            continue;
        for (const int index : device->state().relaysOn().indices()) {
            const Channel &relay = device->state().relay(index);
            const ChannelPreferences wanted = entry->preferencesOf(ChannelId::relay(index));
            if (wanted.longestOn
                && *wanted.longestOn < relay.preferences.longestOn.value_or(Millis::max()))
                return Error::unsafe(tr("%1 is on, and its longest time on would switch it off: "
                                        "switch it off first.")
                                         .arg(relay.name));
        }
    }
    return Done();
}

QString AutomationRunner::remarkOn(const Edit &edit) const
{
    using Item = std::optional<std::pair<ItemKind, QString>>;
    const Item item = std::visit(
        Overloaded{
            [](const edit::Put<Rule> &put) { return Item({ItemKind::Rule, put.item.name}); },
            [](const edit::EnableRule &enable) { return Item({ItemKind::Rule, enable.name}); },
            [](const edit::PutController &put) {
                return Item({ItemKind::Controller, put.item.name});
            },
            [](const edit::EnableController &enable) {
                return Item({ItemKind::Controller, enable.name});
            },
            [](const auto &) { return Item(); }},
        edit);
    const Result<Edited> edited = item ? applyEdit(m_parts.store.current(), edit) : Error();
    if (!edited)
        return {};
    return item->first == ItemKind::Rule
               ? outlookOfRule(item->second, edited->workspace)
               : outlookOf(item->second, edited->workspace, m_parts.controllers, m_parts.boards);
}

QString AutomationRunner::outlookOfRule(const QString &name, const Workspace &workspace) const
{
    const Result<Rule> rule = findNamed(workspace.automation().rules, name);
    const Result<When> when = rule ? parseWhen(rule->when, workspace.vocabulary()) : rule.error();
    if (!when || !rule->enabled || !isStanding(*when))
        return {};
    const QString state = stateInWords(*when, workspace.catalog());
    const Outcome isMet = checkTrigger(*when, m_parts.boards);
    if (!m_rules || workspace.automation().rulesPaused
        || (!isMet && isMet.error().kind == Error::Kind::Unreachable))
        return tr("It does not wait for a change: it also fires if %1 when it is first looked at.")
            .arg(state);
    const bool wasHalted = m_parts.log.memoryOf(rule->name).passing == RuleMemory::Passing::Halted;
    if (!isMet || (!wasHalted && m_rules->firingStartedBy(workspace) != rule->name))
        return {};
    return lastingOf(*when) > 0ms ? tr("Its time counts from now, since %1.").arg(state)
                                  : tr("It fires at once, since %1.").arg(state);
}

Outcome AutomationRunner::checkEdit(const Edit &edit) const
{
    if (std::holds_alternative<edit::Restore>(edit)) {
        const Result<Edited> restored = applyEdit(m_parts.store.current(), edit);
        return restored ? checkSwitchesNothing(restored->workspace) : restored.error();
    }
    if (const auto *rule = std::get_if<edit::Put<Rule>>(&edit))
        return rule->item.enabled || rule->oldName.isEmpty()
                   ? Rules::check(rule->item, m_parts.store.current(), m_parts.executor)
                   : Done();
    if (const auto *replace = std::get_if<edit::ReplaceRules>(&edit)) {
        Outcome checked = Done();
        for (const Rule &rule : replace->added)
            checked =
                checked ? Rules::check(rule, m_parts.store.current(), m_parts.executor) : checked;
        return checked;
    }
    if (const auto *sequence = std::get_if<edit::Put<Sequence>>(&edit))
        return checkScript(sequence->item.script);
    const auto *actions = std::get_if<edit::SetActions>(&edit);
    if (const Outcome first = actions ? checkScript(actions->onStart) : Done(); !first || !actions)
        return first;
    return checkScript(actions->onQuit);
}

} // namespace relaydeck
