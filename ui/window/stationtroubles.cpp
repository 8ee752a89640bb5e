#include "ui/window/stationtroubles.h"

#include "ui/alarms/alarmcures.h"
#include "ui/dialogs/mqttdialog.h"

namespace relaydeck {
namespace {

constexpr Millis noteLifetime = 6s;

/// The newest that is not acknowledged. A pause and the history's trouble have lines of their own.
Trouble troubleOfAlarms(PanelContext &context)
{
    QList<Alarm> alarms = context.backend().status().alarms;
    alarms.removeIf([](const Alarm &alarm) {
        return alarm.isAcknowledged || alarm.kind == Alarm::Kind::Paused
               || alarm.kind == Alarm::Kind::History
               || (!alarm.isActive() && alarm.kind != Alarm::Kind::Incident);
    });
    if (alarms.isEmpty())
        return {};
    const Alarm newest = std::ranges::max(
        alarms, {}, [](const Alarm &alarm) { return std::pair(alarm.since, alarm.id); });
    return {newest.text, Tone::Danger, curesOf(newest, context)};
}

/// It stands for as long as it is true, since frost protection is off meanwhile.
Trouble troubleOfPause(Backend &backend)
{
    const StationStatus &status = backend.status();
    const Automation &automation = backend.workspace().automation();
    QStringList paused;
    for (const ControllerStatus &controller : status.controllers) {
        if (controller.state == ControlState::Paused)
            paused.append(controller.name);
    }
    QStringList sentences;
    if (status.runsAutomation && automation.rulesPaused && !automation.rules.isEmpty())
        sentences.append(StationTroubles::tr("All rules are paused."));
    if (!paused.isEmpty())
        sentences.append(
            StationTroubles::tr("These controllers are paused, and keep nothing on: %1.")
                .arg(paused.join(u", ")));
    return {sentences.join(u' '), Tone::Warning, {{StationTroubles::tr("Resume"), [&backend] {
                                                       backend.edit(edit::PauseRules{false});
                                                   }}}};
}

} // namespace

StationTroubles::StationTroubles(PanelContext &context, TroubleLine &line)
    : QObject(&line),
      m_context(context),
      m_backend(context.backend()),
      m_line(line),
      m_noteTimer(m_backend.clock(), [this] { showNote({}); })
{
    connect(&m_backend, &Backend::workspaceChanged, this, &StationTroubles::refresh);
    connect(&m_backend, &Backend::statusChanged, this, &StationTroubles::refresh);
    connect(&m_backend, &Backend::noticed, this,
            [this](const QString &text) { show(Notice, text); });
    refresh();
}

void StationTroubles::showFailure(const QString &text)
{
    m_hasFailedWhileAway = m_backend.disconnection().has_value();
    show(Failure, text);
}

void StationTroubles::showNote(const QString &text)
{
    m_note = text;
    text.isEmpty() ? m_noteTimer.stop() : m_noteTimer.start(noteLifetime);
    refresh();
}

void StationTroubles::setStanding(const Trouble &trouble)
{
    m_standing = trouble;
    refresh();
}

void StationTroubles::show(Message message, const QString &text)
{
    m_messages.insert(message, text);
    m_note.clear();
    refresh();
}

void StationTroubles::refresh()
{
    const StationStatus &status = m_backend.status();
    // Warnings that were dismissed stay away until they change.
    if (std::exchange(m_knownWarnings, status.warnings) != status.warnings)
        m_messages.insert(Warnings, status.warnings.join(u'\n'));

    QList<Trouble> troubles;
    const auto addMessage = [&](Message message, Tone tone) {
        troubles.append(
            {m_messages.value(message), tone, {}, [this, message] { show(message, {}); }});
    };
    troubles.append({m_note, Tone::Plain});
    addMessage(Failure, Tone::Danger);
    if (const std::optional<Error> &lost = m_backend.disconnection())
        troubles.insert(
            m_hasFailedWhileAway ? troubles.size() : 0,
            {(m_backend.otherComputer() ? tr("%1 Nothing can be switched until this window has "
                                             "connected again, which it keeps trying.")
                                        : tr("%1 Nothing can be switched until this window has "
                                             "taken over, or has found it again."))
                 .arg(lost->message)});
    else
        m_hasFailedWhileAway = false;
    troubles.append(troubleOfAlarms(m_context));
    if (!status.workspaceTrouble.isEmpty())
        troubles.append({tr("Changes are not being saved. %1").arg(status.workspaceTrouble)});
    troubles.append({status.historyTrouble});
    troubles.append(troubleOfPause(m_backend));
    if (!status.mqtt.trouble.isEmpty() && !m_backend.disconnection())
        troubles.append({status.mqtt.text(), Tone::Warning, {{tr("MQTT settings…"), [this] {
                                                                  openMqttDialog(m_line.window(),
                                                                                 m_backend);
                                                              }}}});
    addMessage(Notice, Tone::Warning);
    addMessage(Warnings, Tone::Warning);
    troubles.append(m_standing.value_or(Trouble()));
    troubles.removeIf([](const Trouble &trouble) { return trouble.text.isEmpty(); });
    m_line.setTroubles(troubles);
}

} // namespace relaydeck
