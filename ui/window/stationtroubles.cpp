#include "ui/window/stationtroubles.h"

#include "ui/dialogs/mqttdialog.h"

namespace relaydeck {
namespace {

constexpr Millis noteLifetime = 6s;

/// They stand for as long as they are true, since frost protection is off meanwhile.
QList<Trouble> troublesOfAutomation(Backend &backend)
{
    const StationStatus &status = backend.status();
    const Automation &automation = backend.workspace().automation();
    QList<Trouble> troubles;
    QStringList paused;
    for (qsizetype place = 0; const ControllerStatus &controller : status.controllers) {
        const Result<ChannelList> relays = parseStoredRelays(
            automation.controllers.value(place++).relays, backend.workspace().vocabulary());
        if (controller.state == ControlState::Paused)
            paused.append(controller.name);
        if (controller.state == ControlState::Tripped && relays)
            troubles.append(
                {u"%1: %2"_s.arg(controller.name, controller.reason),
                 Tone::Danger,
                 {{StationTroubles::tr("Back to auto"),
                   [&backend, back = command::Auto{*relays}] { backend.execute(back); }}}});
    }
    QStringList sentences;
    if (status.runsAutomation && automation.rulesPaused && !automation.rules.isEmpty())
        sentences.append(StationTroubles::tr("All rules are paused."));
    if (!paused.isEmpty())
        sentences.append(
            StationTroubles::tr("These controllers are paused, and keep nothing on: %1.")
                .arg(paused.join(u", ")));
    troubles.append(
        {sentences.join(u' '), Tone::Warning, {{StationTroubles::tr("Resume"), [&backend] {
                                                    backend.edit(edit::PauseRules{false});
                                                }}}});
    return troubles;
}

} // namespace

StationTroubles::StationTroubles(Backend &backend, TroubleLine &line)
    : QObject(&line),
      m_backend(backend),
      m_line(line),
      m_noteTimer(backend.clock(), [this] { showNote({}); })
{
    connect(&backend, &Backend::alarm, this, &StationTroubles::showAlarm);
    connect(&backend, &Backend::workspaceChanged, this, &StationTroubles::refresh);
    connect(&backend, &Backend::statusChanged, this, &StationTroubles::refresh);
    connect(&backend, &Backend::noticed, this, [this](const QString &text) { show(Notice, text); });
    showAlarm(backend.status().latestAlarm);
    refresh();
}

void StationTroubles::showFailure(const QString &text)
{
    m_hasFailedWhileAway = m_backend.disconnection().has_value();
    show(m_latest = Failure, text);
}

void StationTroubles::showAlarm(const Alarm &alarm)
{
    if (alarm.isOfRestingControllers)
        return;
    m_alarm = alarm;
    show(m_latest = LatestAlarm, alarm.text);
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
        Trouble &trouble = troubles.emplace_back(
            Trouble{m_messages.value(message), tone, {}, [this, message] { show(message, {}); }});
        if (message == LatestAlarm && !m_alarm.boardToClear.isEmpty())
            trouble.cures.append({tr("Switch all its relays off"), [this] {
                                      m_backend.execute(command::Set{{{m_alarm.boardToClear}}});
                                  }});
        if (message == LatestAlarm && m_alarm.channel)
            trouble.cures.append(
                {tr("Show the gauge"), [this, board = m_alarm.board, channel = *m_alarm.channel] {
                     emit channelRequested(board, channel);
                 }});
    };
    troubles.append({m_note, Tone::Plain});
    addMessage(m_latest, Tone::Danger);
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
    addMessage(m_latest == Failure ? LatestAlarm : Failure, Tone::Danger);
    if (!status.workspaceTrouble.isEmpty())
        troubles.append({tr("Changes are not being saved. %1").arg(status.workspaceTrouble)});
    troubles.append({status.historyTrouble});
    troubles += troublesOfAutomation(m_backend);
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
