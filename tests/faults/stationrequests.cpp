// What the clients of a StationStorm ask for.

#include "app/workspace/workspacefile.h"
#include "tests/faults/stationstorm.h"

#include "app/backend/protocol/messages.h"
#include "app/command/printer.h"
#include "app/command/when.h"
#include <QScopedValueRollback>

namespace relaydeck::test {
namespace {

constexpr int relaysInUse = StormRules::relaysLeftFree;
constexpr qsizetype undosKept = 3;

ChannelList listOf(const QList<Truth::Relay> &relays)
{
    ChannelList list;
    for (const auto &[board, index] : relays) {
        if (list.isEmpty() || list.last().board != board)
            list.append({board});
        list.last().channels.set(index);
    }
    return list;
}

} // namespace

StationStorm::Relay StationStorm::anyRelay()
{
    return {boardIds.at(roll(boardCount)), roll(3) == 0 ? 2 : roll(relaysInUse)};
}

void StationStorm::ask(Caller &caller, const QString &what, const Request &request,
                       const QList<Truth::Cause> &causes)
{
    const Truth::Ticket ticket = m_truth.allow(causes);
    log(u"#%1 by caller %2: %3"_s.arg(ticket).arg(&caller - m_callers.data()).arg(what));
    if (&caller != &m_callers.front()) // What a window starts belongs to the station.
        caller.tickets.append(ticket);
    caller.backend->askAny(ticket, request)
        .then(this, [this, ticket](const Result<Response> &answer) {
            log(u"  #%1: %2"_s.arg(ticket).arg(answer ? u"confirmed"_s : answer.error().message));
            ++m_counts[answer ? u"confirmed"_s : u"failed"_s];
            if (!answer)
                return m_truth.close(ticket);
            m_truth.confirm(ticket);
            if (const auto *done = std::get_if<Done>(&*answer);
                done && done->note.contains(u"is withdrawn"))
                m_truth.forgiveDueOffs();
        });
}

Reply StationStorm::switchAllOff(Caller &caller)
{
    QList<Truth::Cause> causes;
    for (const QChar board : boardIds) {
        for (const int index : RelayMask::first(8).indices())
            causes.append({.relay = {board, index}, .rises = false, .staysDue = true});
    }
    const Truth::Ticket ticket = m_truth.allow(causes);
    log(u"#%1: all-off"_s.arg(ticket));
    const Reply reply = caller.backend->ask(
        request::Execute{command::AllOff(),
                         m_bug == Bug::SkipsABoardInAllOff ? QStringList{u"e"_s} : QStringList()});
    reply.then(this, [this, ticket, given = m_clock.now()](const Outcome &outcome) {
        log(u"  #%1: %2"_s.arg(ticket).arg(outcome ? u"confirmed"_s : outcome.error().message));
        if (!outcome)
            return m_truth.noteAllOffFailed(given);
        m_truth.confirm(ticket);
        ++m_counts[u"all-offs"_s];
        m_truth.checkAllOff(given);
    });
    return reply;
}

void StationStorm::giveCommand()
{
    using namespace command;
    Caller &caller = anyCaller();
    QList<Relay> relays{anyRelay()};
    if (const Relay second = anyRelay(); roll(4) == 0 && second != relays.first())
        relays.append(second);
    const ChannelList list = listOf(relays);
    const Millis length(std::array{300, 1000, 1500, 2500, 4000}.at(roll(5)));
    const auto causes = [&relays](Truth::Cause cause) {
        QList<Truth::Cause> all;
        for (const Relay &relay : relays)
            all.emplace_back(cause).relay = relay;
        return all;
    };
    Vocabulary vocabulary = workspace().vocabulary();
    vocabulary.alwaysNamesBoard = true;
    QStringList names;
    for (const auto &[board, index] : relays)
        names.append(u"%1/%2"_s.arg(board).arg(numberOf(index)));
    const auto execute = [&](const QString &verb, const Command &command,
                             const QList<Truth::Cause> &allowed) {
        ask(caller, u"%1 %2 (%3 ms)"_s.arg(verb, names.join(u',')).arg(length.count()),
            request::Execute{command}, allowed);
    };

    const int choice = roll(24);
    if (choice < 4) {
        execute(u"on"_s, Switch{list, true}, causes({}));
    } else if (choice < 7) {
        execute(u"off"_s, Switch{list, false}, causes({.rises = false}));
    } else if (choice < 9) {
        execute(u"toggle"_s, Toggle{list}, causes({}) + causes({.rises = false}));
    } else if (choice < 13) {
        execute(u"pulse"_s, Pulse{list, length}, causes({.ends = true}));
    } else if (choice < 15) {
        const bool on = roll(3) > 0;
        execute(on ? u"later on"_s : u"later off"_s, Switch{list, on, length},
                causes({.rises = on, .boardDelay = length, .staysDue = !on}));
    } else if (choice < 17) {
        execute(u"hold"_s, Hold{list, 2s}, causes({.ends = true}));
    } else if (choice < 18) {
        QList<Truth::Cause> allowed = causes({});
        for (const BoardChannels &part : list) {
            for (const int index : (RelayMask::first(8) - part.channels).indices())
                allowed.append({{part.board, index}, false});
        }
        execute(u"set"_s, Set{list}, allowed);
    } else if (choice < 22) {
        const QString text = u"%1\nwait %2ms\n%3"_s.arg(
            printCommand(Switch{list, true}, vocabulary), QString::number(length.count()),
            printCommand(Switch{list, false}, vocabulary));
        ask(caller, u"sequence %1 (%2 ms)"_s.arg(names.join(u',')).arg(length.count()),
            request::RunScript{text, {}, u"Rinse"_s, true}, causes({.ends = true}));
    } else if (choice < 23) {
        const QList<ActivityInfo> running = m_station->activities().list();
        const ActivityInfo victim = running.value(roll(static_cast<int>(running.size()) + 1));
        ask(caller, u"stop "_s + victim.description, request::Stop{victim.id}, {});
    } else {
        switchAllOff(caller);
    }
}

void StationStorm::pressButton()
{
    const bool waters = roll(2) == 0;
    log(waters ? u"the button for water"_s : u"the button for the stairs"_s);
    m_rules.noteButton(waters ? 7 : 8);
    std::ignore = lineOf(u"a"_s).control(u"fault echo off"_s); // What is due by now is not by hand.
    const QScopedValueRollback hand(m_byHand, true);
    for (const QString &verb : {u"press"_s, u"release"_s})
        std::ignore = lineOf(u"a"_s).control(verb + (waters ? u" 7"_s : u" 8"_s));
}

Edit StationStorm::anyEdit()
{
    const QStringList names =
        u"Pump|Pump, left|left|Relay 1|Relay 3|In/Out|Valve #3|A|R|D/3|Old shed|E"_s.split(u'|');
    const QString &name = names.at(roll(static_cast<int>(names.size())));
    const auto [board, index] = anyRelay();
    BoardEntry entry = *workspace().findBoard(board);
    const ChannelList relay{{board, RelayMask::only(index)}};
    const Catalog &catalog = workspace().catalog();

    switch (roll(12)) {
    case 0:
        entry.config.name = name;
        return edit::ChangeBoard{board, entry.config};
    case 1:
        // Another spelling of its port connects the board anew.
        if (board == u"a" || board == u"r")
            entry.config.port = (roll(2) == 0 ? u"/storm/"_s : u"/storm/other/"_s) + board;
        return edit::ChangeBoard{board, entry.config};
    case 2:
        return edit::SetLocked{relay, roll(8) == 0};
    case 3:
        return edit::SetLimit{relay, roll(2) == 0 ? std::optional(Millis(500 + roll(4000)))
                                                  : std::nullopt};
    case 4:
        if (roll(2) == 0)
            return edit::Remove{ItemKind::Interlock, u"Late"_s};
        return edit::Put<Interlock>{
            {}, {u"Late"_s, storedTextOf({{u"e"_s, RelayMask(0x0C)}}, catalog), 100ms}};
    case 5:
        if (catalog.boards().size() > boardCount)
            return edit::RemoveBoard{catalog.boards().last().id};
        return edit::AddBoard{{name + u" too"_s, u"k8090"_s, simulatedPort}};
    case 6:
        return edit::PauseRules{roll(3) == 0};
    case 7:
        return edit::EnableRule{StormRules::rules().at(roll(5)).name, roll(4) > 0};
    case 8:
    case 9:
        return edit::Restore{m_undos.value(roll(undosKept))};
    default:
        return edit::RenameChannel{board, ChannelId::relay(roll(2) == 0 ? 0 : index), name};
    }
}

void StationStorm::editWorkspace()
{
    const Edit edit = anyEdit();
    log(QString::fromUtf8(encodeMessage(message::Call{0, request::ApplyEdit{edit}}).trimmed()));
    const auto *rename = std::get_if<edit::RenameChannel>(&edit);
    if (rename && m_bug == Bug::RenamesWithoutRewriting) {
        WorkspaceConfig config = workspace().config();
        config.boards[*workspace().catalog().findId(rename->board)].channels[rename->channel].name =
            rename->name;
        std::ignore = m_station->store().replace(config);
        return;
    }
    anyCaller()
        .backend->ask(request::ApplyEdit{edit, roll(2) == 0})
        .then(this,
              [this, isUndo = std::holds_alternative<edit::Restore>(edit)](const Outcome &outcome) {
                  log(u"  the edit: "_s + (outcome ? u"accepted"_s : outcome.error().message));
                  if (!outcome)
                      return;
                  ++m_counts[isUndo ? u"undos"_s : u"edits"_s];
                  checkFile();
              });
}

void StationStorm::followWorkspace()
{
    if (const Workspace before = std::exchange(m_followed, workspace());
        !before.config().boards.isEmpty())
        m_undos = (QList{Difference::between(m_followed, before)} + m_undos).mid(0, undosKept);
    m_rules.noteInterruption();
    // A new station, or a board that is connected anew, meets an outage as a new one.
    if (!lineOf(u"r"_s).isPlugged())
        m_rules.noteOutage(u"r"_s);

    for (const BoardEntry &board : workspace().config().boards.first(boardCount)) {
        for (int index = 0; index < relaysInUse; ++index) {
            const auto channel = board.channels.find(ChannelId::relay(index));
            const ChannelPreferences chosen = channel == board.channels.end()
                                                  ? ChannelPreferences()
                                                  : channel->second.preferences;
            m_truth.setLocked({board.config.id, index}, chosen.locked);
            m_truth.setLimited({board.config.id, index}, chosen.longestOn.has_value());
        }
    }
    m_truth.setInterlocked({u"e"_s, 2}, {u"e"_s, 3},
                           bool(findNamed(workspace().automation().interlocks, u"Late"_s)));
}

QList<ParsedRule> StationStorm::meaningOf(const Workspace &stored)
{
    QList<ParsedRule> meanings;
    for (const Rule &rule : stored.automation().rules) {
        const Result<ParsedRule> parsed = ParsedRule::from(rule, stored);
        meanings.append(parsed ? *parsed : ParsedRule());
    }
    return meanings;
}

void StationStorm::checkFile()
{
    WorkspaceStore reader(m_clock);
    if (const Outcome opened = reader.open(m_path); !opened)
        return report(u"an accepted edit does not reopen: "_s + opened.error().message);
    const auto isSame = [](const ParsedRule &one, const ParsedRule &other) {
        return one.when == other.when && one.conditions == other.conditions
               && one.script.hasSameStatementsAs(other.script);
    };
    if (!std::ranges::equal(meaningOf(reader.current()), m_meaning, isSame))
        report(u"an accepted edit does not reopen: a rule has lost its meaning"_s);
}

} // namespace relaydeck::test
