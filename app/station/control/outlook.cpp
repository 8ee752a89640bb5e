#include "app/station/control/outlook.h"

#include "app/command/sentence.h"

namespace relaydeck {
namespace {

QString moveInWords(const QString &relay, const Decision &decision, bool isOn)
{
    const ControlState state = decision.control.state;
    if (!isOn && (decision.move == Move::SwitchOn || state == ControlState::On))
        return Text::tr("%1 will go on.").arg(relay);
    if (isOn && decision.move == Move::SwitchOff)
        return Text::tr("%1 will go off.").arg(relay);
    const QString stays =
        (isOn ? Text::tr("%1 will stay on.") : Text::tr("%1 will stay off.")).arg(relay);
    return state == ControlState::On ? stays : stays + u' ' + decision.control.reason;
}

} // namespace

QString outlookOf(const QString &name, const Workspace &edited, const Controllers &controllers,
                  const BoardSet &boards)
{
    const Result<Controller> controller = findNamed(edited.automation().controllers, name);
    const Result<ParsedController> parsed =
        controller ? ParsedController::from(*controller, edited) : controller.error();
    if (!parsed || !controller->enabled)
        return {};

    const Surroundings surroundings = Surroundings::of(boards);
    QStringList sentences;
    QStringList warnings;
    for (const When &condition : parsed->conditions) {
        const std::optional<Subject> subject = subjectOf(condition);
        const Channel *channel = subject ? surroundings.channelOf(*subject) : nullptr;
        if (channel && isMeasured(subject->channel->kind) && channel->isKnown())
            sentences.append(Text::tr("%1 is %2 now.")
                                 .arg(channel->name, channel->scale().format(channel->value)));
        if (channel && subject->channel->kind == ChannelKind::Input
            && !boards.find(subject->board)->model().readsInputs())
            warnings.append(Text::tr("%1 cannot be read, so after each start it is unknown until "
                                     "it changes, and the controller is off until then.")
                                .arg(channel->name));
    }
    if (!controllers.isRunning())
        return warnings.join(u' ');
    const std::map<Subject, Decision> decisions = controllers.foresee(edited);
    for (const Subject &relay : parsed->relays) {
        const Channel *channel = surroundings.channelOf(relay);
        sentences.append(moveInWords(wordsFor(relay, edited.catalog()), decisions.at(relay),
                                     channel && channel->isOn()));
    }
    return (sentences + warnings).join(u' ');
}

std::optional<QString> relaySwitchedBy(const Workspace &edited, const Controllers &controllers,
                                       const BoardSet &boards)
{
    const Surroundings around = Surroundings::of(boards);
    for (const auto &[relay, decision] : controllers.foresee(edited)) {
        const Channel *channel = around.channelOf(relay);
        if (channel && decision.move == (channel->isOn() ? Move::SwitchOff : Move::SwitchOn))
            return channel->name;
    }
    return std::nullopt;
}

} // namespace relaydeck
