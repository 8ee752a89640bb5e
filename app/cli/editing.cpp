#include "app/cli/editing.h"

#include "app/command/selection.h"
#include "app/station/station.h"

namespace relaydeck {
namespace {

constexpr qsizetype manyWords = 20;

Outcome addBoard(Station &station, Device * /*board*/, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(invocation.config ? 1 : manyWords + 1, manyWords, {},
                                          u"add NAME --type TYPE --port PORT"_s);
        !usage)
        return usage;
    BoardConfig config = *invocation.config;
    config.name = invocation.arguments.join(u' ');
    config.port = stablePortFor(tidyPort(config.port), listPorts());
    const bool assumesOff = config.assumption == Assumption::AllOff;
    if (assumesOff)
        config.assumption = Assumption::Nothing;
    const Result<Device *> added = station.deck().add(config);
    if (!added)
        return added.error();
    return Done{assumesOff ? Text::tr("--assume-off holds for one run, so it was not stored.")
                           : QString()};
}

Outcome removeBoard(Station &station, Device * /*board*/, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(1, manyWords, {}, u"remove NAME"_s); !usage)
        return usage;
    const Result<Device *> board = station.deck().named(invocation.arguments.join(u' '));
    return board ? station.workspace().removeBoard((*board)->name()) : board.error();
}

Outcome renameChannel(Station &station, Device *board, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(2, manyWords, {},
                                          u"rename [input|analog-in|analog-out] CHANNEL NAME"_s);
        !usage)
        return usage;
    static const QMap<QString, ChannelKind> kinds{{u"input"_s, ChannelKind::Input},
                                                  {u"analog-in"_s, ChannelKind::AnalogInput},
                                                  {u"analog-out"_s, ChannelKind::AnalogOutput}};
    QStringList words = invocation.arguments;
    const bool hasKind = words.size() > 2 && kinds.contains(words.first().toLower());
    const ChannelKind kind =
        hasKind ? kinds.value(words.takeFirst().toLower()) : ChannelKind::Relay;
    const Result<BoardChannel> chosen = selectOne(words.takeFirst(), station.deck(), board, kind);
    return chosen ? chosen->device->rename(chosen->id, words.join(u' ')) : chosen.error();
}

} // namespace

std::optional<Outcome> editWorkspace(Station &station, Device *board, const Invocation &invocation)
{
    static const QMap<QString, Outcome (*)(Station &, Device *, const Invocation &)> verbs{
        {u"add"_s, addBoard},
        {u"remove"_s, removeBoard},
        {u"rename"_s, renameChannel},
    };
    const auto edit = verbs.value(invocation.verb);
    if (!edit)
        return std::nullopt;
    if (station.workspace().path().isEmpty())
        return Error::badInput(Text::tr("That board is not in the workspace: \"add\" it first."));
    const Outcome edited = edit(station, board, invocation);
    if (!edited)
        return edited;
    station.workspace().synchronise();
    return station.workspace().trouble() ? *station.workspace().trouble() : edited;
}

} // namespace relaydeck
