#include "app/workspace/parsedcontroller.h"

#include "app/command/sentence.h"
#include "app/workspace/parsedrule.h"

namespace relaydeck {
namespace {

Outcome checkRelays(const ChannelList &list, const Workspace &workspace)
{
    const QList<Subject> relays = relaysIn(list);
    if (relays.isEmpty())
        return Error::badInput(Text::tr("Name at least one relay."));
    if (const QStringList closed = workspace.normallyClosedIn(list); !closed.isEmpty())
        return Error::unsafe(
            Text::tr("%1 is wired normally closed, so every failure would start its load: wire it "
                     "normally open for a controller.")
                .arg(closed.first()));
    for (const auto &[board, own] : list) {
        for (const InterlockPartner &partner : workspace.partnersOf(board, own)) {
            if (relays.contains({partner.board, ChannelId::relay(partner.index)}))
                return Error::unsafe(
                    Text::tr("Interlock \"%1\" allows only one of its relays to be on: choose one.")
                        .arg(partner.interlock.name));
        }
    }
    return Done();
}

} // namespace

Result<ParsedController> ParsedController::from(const Controller &controller,
                                                const Workspace &workspace)
{
    const Result<ChannelList> relays = parseStoredRelays(controller.relays, workspace.vocabulary());
    const Outcome fit = relays ? checkRelays(*relays, workspace) : relays.error();
    const Result<QList<When>> conditions =
        fit ? parseConditions(controller.conditions, workspace, WhenRole::While) : fit.error();
    if (!conditions)
        return conditions.error();
    if (conditions->isEmpty())
        return Error::badInput(Text::tr("Give it at least one condition."));

    const ParsedController parsed{relaysIn(*relays), *conditions};
    for (const When &condition : *conditions) {
        if (const std::optional<Subject> subject = subjectOf(condition);
            subject && parsed.relays.contains(*subject))
            return Error::badInput(
                Text::tr("%1 is its own relay, so it cannot be a condition too. For a rest "
                         "between two runs, give a least time off.")
                    .arg(wordsFor(*subject, workspace.catalog())));
    }
    return parsed;
}

std::optional<qsizetype> ParsedController::placeOfLevels() const
{
    const auto found = std::ranges::find_if(conditions, [](const When &condition) {
        return std::holds_alternative<when::Crosses>(condition);
    });
    return found == conditions.end() ? std::nullopt : std::optional(found - conditions.begin());
}

GaugeLevel ParsedController::levelsIn(const Catalog &catalog) const
{
    const When &condition = conditions.at(*placeOfLevels());
    return GaugeLevel::of(std::get<when::Crosses>(condition),
                          subjectOf(condition)->channelIn(catalog).scale);
}

QString controllerInWords(const Controller &controller, const Vocabulary &vocabulary)
{
    const Result<ChannelList> relays = parseStoredRelays(controller.relays, vocabulary);
    return Text::tr("Keep %1 on while %2")
        .arg(relays ? channelsInWords(*relays, ChannelKind::Relay, vocabulary.catalog)
                    : controller.relays,
             conditionsInWords(controller.conditions, vocabulary));
}

std::optional<Regulation> regulationOf(const Subject &relay, const Workspace &workspace)
{
    for (const QString &id : controllersOf(relay, workspace)) {
        const Result<ParsedController> parsed = ParsedController::from(
            *std::ranges::find(workspace.automation().controllers, id, &Controller::id), workspace);
        if (const auto place = parsed ? parsed->placeOfLevels() : std::nullopt)
            return Regulation{id, *subjectOf(parsed->conditions.at(*place)),
                              parsed->levelsIn(workspace.catalog())};
    }
    return std::nullopt;
}

Result<ChannelList> relaysOfController(const QString &id, const Workspace &workspace)
{
    const QList<Controller> &controllers = workspace.automation().controllers;
    const auto controller = std::ranges::find(controllers, id, &Controller::id);
    if (controller == controllers.end())
        return Error::badInput(Text::tr("There is no controller with the id \"%1\".").arg(id));
    return parseStoredRelays(controller->relays, workspace.vocabulary());
}

QStringList controllersOf(const Subject &relay, const Workspace &workspace)
{
    QStringList ids;
    for (const Controller &controller : workspace.automation().controllers) {
        const Result<ChannelList> relays =
            parseStoredRelays(controller.relays, workspace.vocabulary());
        if (controller.enabled && relays && relaysIn(*relays).contains(relay))
            ids.append(controller.id);
    }
    return ids;
}

} // namespace relaydeck
