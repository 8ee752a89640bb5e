#include "app/backend/closing.h"

namespace relaydeck {

QStringList reasonsToKeepRunning(const Backend &backend, bool isLone)
{
    const StationStatus &status = backend.status();
    const Automation &automation = backend.workspace().automation();
    // A background station goes on by itself, but without automation.
    const bool runsAutomationAlone =
        status.isBrief && status.servers == 0 && !isLone && !backend.otherComputer();
    if (status.path.isEmpty() || (!backend.isHost() && !runsAutomationAlone))
        return {};
    QStringList reasons;
    if (status.runsAutomation && !automation.rulesPaused
        && std::ranges::any_of(automation.rules, &Rule::enabled))
        reasons.append(Text::tr("Rules are enabled."));
    if (status.runsAutomation && std::ranges::any_of(automation.controllers, &Controller::enabled))
        reasons.append(Text::tr("Controllers are enabled."));
    if (backend.isHost() && !std::ranges::all_of(backend.activities(), &ActivityInfo::isPassive))
        reasons.append(Text::tr("A timer or a script is running."));
    if (status.mqtt.state != MqttStatus::State::Off)
        reasons.append(Text::tr("The MQTT bridge is on."));
    if (backend.isHost() && status.clients > 1)
        reasons.append(Text::tr("Another program is using these boards."));
    return reasons;
}

QStringList lossesOnClosing(const Backend &backend, const Outcome &saved)
{
    if (!saved)
        return {Text::tr("Closing loses your latest changes, unless you save a copy first. %1")
                    .arg(saved.error().message)};
    if (!backend.status().path.isEmpty())
        return {};

    QStringList realBoards;
    for (const Board *board : backend.boards()) {
        if (board->hasRealPort())
            realBoards.append(board->name());
    }
    if (realBoards.isEmpty())
        return {};
    QStringList losses{
        Text::tr("This workspace is saved nowhere, so closing forgets the real boards "
                 "in it: %1. File → Save as keeps them.")
            .arg(realBoards.join(u", "))};
    if (!std::ranges::all_of(backend.activities(), &ActivityInfo::isPassive))
        losses.append(Text::tr("The computer is timing a relay. Closing ends its pulses and "
                               "sequences now, sends its delayed offs and drops its delayed ons."));
    return losses;
}

} // namespace relaydeck
