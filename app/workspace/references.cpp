#include "app/workspace/references.h"

#include "app/command/rewriter.h"

namespace relaydeck {
namespace {

Outcome rewriteInterlock(Interlock &interlock, const Workspace &before, const Workspace &after)
{
    const Result<ChannelList> members = membersOf(interlock, before.catalog());
    if (!members)
        return members.error();
    for (const BoardChannels &part : *members) {
        if (!knowsAllOf({part}, ChannelKind::Relay, after.catalog()))
            return Error::badInput(
                Text::tr("%1 is part of the interlock \"%2\": remove the interlock first.")
                    .arg(before.vocabulary().nameOfBoard(part.board), interlock.name));
    }
    if (const Result<ChannelList> again = membersOf(interlock, after.catalog());
        !again || *again != *members)
        interlock.relays = storedTextOf(*members, after.catalog());
    return Done();
}

/// One that does not fit `before` has been written for `after` already.
Outcome rewriteBlind(Blind &blind, const Workspace &before, const Workspace &after)
{
    const auto relays = blind.relaysIn(before.catalog());
    const auto again = blind.relaysIn(after.catalog());
    if (!relays || (again && *again == *relays))
        return Done();
    for (const Subject &relay : *relays) {
        if (!relay.isIn(after.catalog()))
            return Error::badInput(
                Text::tr("%1 is part of the blind \"%2\": remove the blind first.")
                    .arg(before.vocabulary().nameOfBoard(relay.board), blind.name));
    }
    blind.up = storedTextOf(channelListOf({relays->front()}), after.catalog());
    blind.down = storedTextOf(channelListOf({relays->back()}), after.catalog());
    return Done();
}

/// False if a relay is gone. The text then has its board's name, so that it means no other.
bool rewriteRelays(Controller &controller, const Workspace &before, const Workspace &after)
{
    const Result<ChannelList> relays = parseStoredRelays(controller.relays, before.vocabulary());
    const Result<ChannelList> again = parseStoredRelays(controller.relays, after.vocabulary());
    if (!relays || (again && *again == *relays))
        return true;
    const bool areThere = knowsAllOf(*relays, ChannelKind::Relay, after.catalog());
    controller.relays = storedTextOf(*relays, (areThere ? after : before).catalog());
    return areThere;
}

/// A scene leaves out a board that is gone, and relays that are gone.
void rewriteScene(Scene &scene, const Workspace &before, const Workspace &after)
{
    QList<Scene::Part> parts;
    for (Scene::Part part : std::as_const(scene.parts)) {
        const Result<QString> board = before.boardNamed(part.board);
        if (board && !after.findBoard(*board))
            continue;
        if (board) {
            part.board = after.findBoard(*board)->config.name;
            const Result<ChannelList> on = parseStoredRelays(part.on, before.vocabulary(*board));
            const Result<ChannelList> again = parseStoredRelays(part.on, after.vocabulary(*board));
            const int count =
                after.catalog().boards()[*after.catalog().findId(*board)].count(ChannelKind::Relay);
            if (on && on->size() == 1 && on->first().board == *board && (!again || *again != *on))
                part.on = (on->first().channels & RelayMask::first(count)).toText();
            if (const Result<ChannelList> only =
                    parseStoredRelays(part.only, before.vocabulary(*board));
                only && only->first().board == *board)
                part.only = (only->first().channels & RelayMask::first(count)).toText();
        }
        parts.append(part);
    }
    scene.parts = parts;
}

} // namespace

QString noteOfBroken(const QStringList &items)
{
    return items.isEmpty() ? QString() : Text::tr("This breaks %1.").arg(items.join(u", "));
}

Outcome rewriteReferences(const Workspace &before, WorkspaceConfig &edited)
{
    Automation &automation = edited.automation;
    WorkspaceConfig names{.boards = edited.boards, .automation = {.scenes = automation.scenes}};
    Result<Workspace> after = Workspace::from(names);
    if (after && !automation.blinds.isEmpty()) {
        for (Blind &blind : automation.blinds) {
            if (Outcome kept = rewriteBlind(blind, before, *after); !kept)
                return kept;
        }
        names.automation.blinds = automation.blinds;
        after = Workspace::from(names);
    }
    if (!after || after->hasSameNamesAs(before))
        return after ? Outcome(Done()) : after.error();
    for (Interlock &interlock : automation.interlocks) {
        if (Outcome kept = rewriteInterlock(interlock, before, *after); !kept)
            return kept;
    }
    for (Scene &scene : automation.scenes)
        rewriteScene(scene, before, *after);

    const Rewriter rewriter(before.vocabulary(), after->vocabulary());
    std::optional<Error> failure;
    QStringList broken;
    const auto take = [&](QString &text, const Result<Rewriter::Rewritten> &rewritten,
                          const QString &owner) {
        if (!rewritten) {
            failure = rewritten.error().at(owner);
            return;
        }
        text = rewritten->text;
        if (rewritten->isBroken && !broken.contains(owner))
            broken.append(owner);
    };
    for (Sequence &sequence : automation.sequences)
        take(sequence.script, rewriter.script(sequence.script), Sequence::authorOf(sequence.name));
    for (Rule &rule : automation.rules) {
        take(rule.when, rewriter.when(rule.when, WhenRole::Trigger), Rule::authorOf(rule.name));
        for (QString &condition : rule.conditions)
            take(condition, rewriter.when(condition, WhenRole::Condition),
                 Rule::authorOf(rule.name));
        take(rule.script, rewriter.script(rule.script), Rule::authorOf(rule.name));
    }
    for (Controller &controller : automation.controllers) {
        const QString owner = Controller::authorOf(controller.name);
        if (!rewriteRelays(controller, before, *after))
            broken.append(owner);
        for (QString &condition : controller.conditions)
            take(condition, rewriter.when(condition, WhenRole::While), owner);
    }
    take(automation.onStart, rewriter.script(automation.onStart), Text::tr("the start-up action"));
    take(automation.onQuit, rewriter.script(automation.onQuit), Text::tr("the quit action"));
    if (failure)
        return *failure;
    return Done{noteOfBroken(broken)};
}

} // namespace relaydeck
