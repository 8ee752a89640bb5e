#include "app/station/station.h"

#include "app/backend/controlconnection.h"
#include "app/core/replies.h"
#include "app/device/relaycontrol.h"

#include <QTemporaryDir>

namespace relaydeck {

Station::Station(Clock &clock) : m_boardSet(clock)
{
    connect(this, &Station::alarm, this, [this](const QString &text) { m_latestAlarm = text; });
    connect(&m_watchdog, &Watchdog::alarm, this, &Station::alarm);
    connect(&m_workspace, &Workspace::changed, this, [this] {
        m_executor.setAutomation(m_workspace.setup().automation);
        if (m_rules)
            m_rules->reload();
    });
    connect(&m_boardSet.ports(), &PortPool::closed, &m_ownership, &Ownership::release);
    connect(&m_ownership, &Ownership::connected, this, [this](QLocalSocket *socket) {
        connect(new ControlConnection(*this, socket), &ControlConnection::raiseRequested, this,
                &Station::raiseRequested);
    });
}

Station::~Station()
{
    while (const ControlConnection *caller = findChild<ControlConnection *>())
        delete caller;
    m_boardSet.disconnect(this);
    // Until somebody watches again, nothing is known of these boards.
    for (const Device *device : m_boardSet.devices()) {
        if (m_history && device->state().isUsable())
            m_history->record({.time = clock().wallTime(),
                               .board = device->name(),
                               .kind = EventKind::Link,
                               .value = keyOf(LinkState::Offline),
                               .detail = tr("Relaydeck ended.")});
    }
}

Outcome Station::automate(const std::function<Outcome(Automation &)> &change)
{
    return m_workspace.edit([&change](WorkspaceConfig &setup) { return change(setup.automation); });
}

void Station::pauseRules(bool paused)
{
    if (m_rules && paused)
        m_rules->stopAll();
    if (m_executor.automation().rules.isEmpty())
        return;
    const Outcome changed = automate([paused](Automation &automation) {
        automation.rulesPaused = paused;
        return Done();
    });
    if (!changed)
        emit alarm(changed.error().message);
}

bool Station::isTiming() const
{
    const QList<Device *> devices = m_boardSet.devices();
    return std::any_of(devices.begin(), devices.end(),
                       [](Device *device) { return device->relays().isTiming(); });
}

bool Station::hasBusyCallers() const
{
    const QList<ControlConnection *> callers = findChildren<ControlConnection *>();
    return std::any_of(callers.begin(), callers.end(), std::mem_fn(&ControlConnection::isBusy));
}

void Station::share(bool listening)
{
    m_boardSet.ports().setGate([this](const QString &port) { return m_ownership.claim(port); });
    m_ownership.setListening(listening);
}

Reply Station::runAction(const QString &text)
{
    const Result<Script> script = Script::parse(text, m_executor.vocabulary());
    m_action = std::make_unique<ScriptRunner>(
        m_executor, script ? *script : Script(),
        Origin{.cause = Cause::Rule, .author = tr("the start-up or quit action")});
    return transformed(
        this, script ? m_action->start() : Reply::ready(script.error()),
        [this](const Outcome &outcome) {
            if (!outcome && outcome.error().kind != Error::Kind::Cancelled)
                emit alarm(
                    tr("The start-up or quit action failed. %1").arg(outcome.error().message));
            return outcome;
        });
}

void Station::record()
{
    if (m_history)
        return;
    openHistory();
    connect(&m_workspace, &Workspace::changed, this, &Station::openHistory);
    connect(&m_boardSet, &BoardSet::happened, this,
            [this](const Event &event) { m_history->record(event); });
}

void Station::openHistory()
{
    if (m_workspace.path().isEmpty() && !m_scratch)
        m_scratch = std::make_unique<QTemporaryDir>();
    const QString path = historyPathFor(
        m_workspace.path().isEmpty() ? m_scratch->filePath(u"unsaved"_s) : m_workspace.path());
    if (std::exchange(m_historyPath, path) != path) {
        m_history = std::make_unique<History>(clock(), path);
        connect(m_history.get(), &History::troubleChanged, this, &Station::historyChanged);
        connect(m_history.get(), &History::noticed, this, &Station::noticed);
        emit historyChanged();
    }
    const WorkspaceConfig setup = m_workspace.setup();
    m_history->setLimits(std::chrono::days(setup.keepHistoryDays), setup.historyLimit);
    if (m_rules)
        m_history->allowRewriting();
}

void Station::run()
{
    record();
    m_history->allowRewriting();
    share(true);
    m_workspace.follow();
    const auto start = [](Device *device) {
        device->keepEverythingRead();
        device->start();
    };
    connect(&m_boardSet, &BoardSet::added, this, start);
    for (Device *device : m_boardSet.devices())
        start(device);
    m_watchdog.limitEveryRelay();
    m_rules = std::make_unique<Rules>(m_executor);
    connect(m_rules.get(), &Rules::alarm, this, &Station::alarm);
    m_rules->reload();
    runAction(m_executor.automation().onStart);
}

Reply Station::shutDown()
{
    m_ownership.setListening(false);
    const Promise<Outcome> wound;
    const bool wasRunning = std::exchange(m_rules, nullptr) != nullptr;
    runAction(wasRunning ? m_executor.automation().onQuit : QString())
        .then(this, [this, wound](const Outcome &) {
            for (Device *device : m_boardSet.devices())
                m_executor.guard().withdraw(device, device->state().allRelays(),
                                            Error::cancelled(tr("Relaydeck ended.")));
            m_boardSet.shutDown().then(this,
                                       [wound](const Outcome &outcome) { wound.finish(outcome); });
        });
    return transformed(this, wound.future(), [this](const Outcome &outcome) {
        m_workspace.synchronise();
        if (!outcome || !m_workspace.trouble())
            return outcome;
        return m_workspace.hasUnsavedChanges() ? Outcome(*m_workspace.trouble())
                                               : Done{m_workspace.trouble()->message};
    });
}

} // namespace relaydeck
