#include "app/cli/editing.h"

#include "app/backend/jobs/plaintext.h"
#include "app/core/duration.h"
#include "app/device/names.h"
#include "app/platform/console.h"
#include "app/platform/portaccess.h"
#include "app/station/selection.h"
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
    const Result<Device *> added = station.boardSet().add(config);
    if (!added)
        return added.error();
    return Done{assumesOff ? Text::tr("--assume-off holds for one run, so it was not stored.")
                           : hintForPort(config.port)};
}

Outcome removeBoard(Station &station, Device * /*board*/, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(1, manyWords, {}, u"remove NAME"_s); !usage)
        return usage;
    const Result<Device *> board = station.boardSet().named(invocation.arguments.join(u' '));
    return board ? station.workspace().removeBoard((*board)->name()) : board.error();
}

Outcome changePort(Station &station, Device *board, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(1, 1, {}, u"change-port PORT [--board NAME]"_s); !usage)
        return usage;
    const Result<Device *> chosen = defaultBoard(station.boardSet(), board);
    if (!chosen)
        return chosen.error();
    const Outcome changed =
        station.workspace().edit([&invocation, name = (*chosen)->name()](WorkspaceConfig &setup) {
            for (BoardEntry &stored : setup.boards) {
                if (stored.config.name == name)
                    stored.config.port =
                        stablePortFor(tidyPort(invocation.arguments.first()), listPorts());
            }
            return Done();
        });
    return changed ? Done{hintForPort(invocation.arguments.first())} : changed;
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
    // Both the old name and the new one may have several words.
    using Renaming = std::pair<ChannelList, QString>;
    const Vocabulary vocabulary = station.executor().vocabulary(board);
    Readings<Renaming> readings;
    for (qsizetype count = 1; count < words.size(); ++count) {
        readings.addEach(
            readChannels(Phrase::join(phrasesOf(words.first(count))), kind, vocabulary),
            [&](const ChannelList &list) {
                return Renaming(list, words.sliced(count).join(u' '));
            });
    }
    const Result<Renaming> chosen = readings.only([&](const Renaming &renaming) {
        return u"rename %1%2 %3"_s.arg(
            hasKind ? kinds.key(kind) + u' ' : QString(),
            printChannels(renaming.first, kind, vocabulary, Spelling::Numbers),
            asWord(renaming.second));
    });
    if (!chosen)
        return chosen.error();
    const std::optional<int> index = singleIndexOf(chosen->first);
    if (!index)
        return Error::badInput(Text::tr("Name exactly one channel to rename."));
    return station.boardSet()
        .find(chosen->first.first().board)
        ->rename({kind, *index}, chosen->second);
}

template <typename Named, typename Describe>
Outcome printList(const QList<Named> &list, const Invocation &invocation, Describe describe)
{
    const bool isBare = invocation.verb == u"list";
    if (Outcome usage = invocation.expect(0, isBare ? 0 : 1, {},
                                          isBare ? u"list"_s : invocation.verb + u" list"_s);
        !usage)
        return usage;
    QList<QStringList> rows;
    for (const Named &item : list)
        rows.append(QStringList{item.name} + describe(item));
    if (!invocation.json && !rows.isEmpty())
        printLine(tableText(rows));
    return Done();
}

Outcome listBoards(Station &station, Device * /*board*/, const Invocation &invocation)
{
    QList<BoardConfig> boards;
    for (const Device *board : station.boardSet().devices())
        boards.append(board->config());
    return printList(boards, invocation, [](const BoardConfig &config) {
        return QStringList{config.type, config.port, config.options.value(addressKey)};
    });
}

template <typename Named>
Outcome removeOne(Station &station, QList<Named> Automation::*list, const Invocation &invocation)
{
    if (Outcome usage = invocation.expect(2, manyWords, {}, invocation.verb + u" remove NAME"_s);
        !usage)
        return usage;
    return station.automate([&](Automation &automation) {
        return removeNamed(automation.*list, invocation.arguments.mid(1).join(u' '));
    });
}

Outcome editInterlocks(Station &station, Device *board, const Invocation &invocation)
{
    const QString action = invocation.arguments.value(0).toLower();
    if (action == u"list")
        return printList(station.executor().automation().interlocks, invocation,
                         [](const Interlock &lock) {
                             return QStringList{lock.relays, formatDuration(lock.deadTime)};
                         });
    if (action == u"remove")
        return removeOne(station, &Automation::interlocks, invocation);
    if (Outcome usage = invocation.expect(
            action == u"add" ? 3 : manyWords + 1, manyWords, {u"dead-time"_s},
            u"interlock add NAME RELAYS [--dead-time DURATION], interlock remove NAME, or interlock list"_s);
        !usage)
        return usage;
    const QString name = invocation.arguments[1].simplified();
    if (findNamed(station.executor().automation().interlocks, name))
        return Error::badInput(
            Text::tr("There is already an interlock \"%1\": remove it first.").arg(name));
    if (Outcome named = checkNewName(invocation.arguments[1]); !named)
        return named;
    const Result<Millis> deadTime =
        parseDuration(invocation.flags.value(u"dead-time"_s, formatDuration(Interlock().deadTime)));
    if (!deadTime)
        return deadTime.error();
    const Vocabulary vocabulary = station.executor().vocabulary(board);
    const Result<ChannelList> relays =
        onlyList(readChannels(Phrase::join(phrasesOf(invocation.arguments.sliced(2))),
                              ChannelKind::Relay, vocabulary),
                 ChannelKind::Relay, vocabulary);
    if (!relays)
        return relays.error();
    const Interlock interlock{name, storedTextOf(*relays, vocabulary.catalog), *deadTime};
    return station.automate([&interlock](Automation &automation) {
        automation.interlocks.append(interlock);
        return Done();
    });
}

Outcome editRules(Station &station, Device * /*board*/, const Invocation &invocation)
{
    const QString action = invocation.arguments.join(u' ').toLower();
    const Automation &now = station.executor().automation();
    if (action == u"list") {
        return printList(now.rules, invocation, [&now](const Rule &rule) {
            return QStringList{!rule.enabled     ? Text::tr("disabled")
                               : now.rulesPaused ? Text::tr("paused")
                                                 : Text::tr("active"),
                               rule.when, rule.script.trimmed().replace(u'\n', u"; "_s)};
        });
    }
    if ((action != u"pause" && action != u"resume") || !invocation.flags.isEmpty())
        return Error::badInput(Text::tr("Write it as: rules pause, rules resume, or rules list"));
    return station.automate([&action](Automation &automation) {
        automation.rulesPaused = action == u"pause";
        return Done();
    });
}

Outcome editScenes(Station &station, Device * /*board*/, const Invocation &invocation)
{
    if (invocation.arguments.first().toLower() == u"remove")
        return removeOne(station, &Automation::scenes, invocation);
    return printList(station.executor().automation().scenes, invocation, [](const Scene &scene) {
        QStringList parts;
        for (const Scene::Part &part : scene.parts)
            parts.append(u"%1: %2 %3"_s.arg(part.board, part.on, part.volts).trimmed());
        return parts;
    });
}

} // namespace

std::optional<Outcome> editWorkspace(Station &station, Device *board, const Invocation &invocation)
{
    static const QMap<QString, Outcome (*)(Station &, Device *, const Invocation &)> verbs{
        {u"add"_s, addBoard},         {u"remove"_s, removeBoard},
        {u"rename"_s, renameChannel}, {u"interlock"_s, editInterlocks},
        {u"rules"_s, editRules},      {u"scene"_s, editScenes},
        {u"list"_s, listBoards},      {u"change-port"_s, changePort},
    };
    const auto edit = verbs.value(invocation.verb);
    if (!edit
        || (edit == editScenes
            && !QStringList{u"list"_s, u"remove"_s}.contains(
                invocation.arguments.value(0).toLower())))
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
