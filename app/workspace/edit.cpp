#include "app/workspace/edit.h"

#include "app/boards/declarations.h"
#include "app/boards/registry.h"
#include "app/command/script.h"
#include "app/workspace/parsedcontroller.h"
#include "app/workspace/references.h"

namespace relaydeck {
namespace {

/// Applies an edit to the configuration. Updating references is left to `rewriteReferences()`.
class Editor
{
public:
    Editor(const Workspace &before, WorkspaceConfig &config) : m_before(before), m_config(config) {}

    Outcome operator()(const edit::AddBoard &add) const
    {
        const Result<const BoardType *> type = findBoardType(add.config.type);
        if (!type)
            return type.error();
        if (m_config.boards.size() >= WorkspaceConfig::mostBoards)
            return Error::badInput(
                Text::tr("A workspace holds up to %1 boards.").arg(WorkspaceConfig::mostBoards));
        BoardConfig config = add.config;
        config.id.clear();
        config.isGuest = false;
        config.name.clear();
        m_config.boards.append({config});
        return nameBoard(m_config.boards.last().config,
                         add.config.name.trimmed().isEmpty()
                             ? m_before.freeBoardName((*type)->shortNameFor(config.options))
                             : add.config.name);
    }

    Outcome operator()(const edit::ChangeBoard &change) const
    {
        return onBoard(change.board, [&](BoardEntry &entry) {
            const BoardConfig before = entry.config;
            entry.config.port = change.config.port;
            entry.config.options = change.config.options;
            if (Outcome staying = checkChannelsStay(before, entry.config); !staying)
                return staying;
            entry.config.assumption = change.config.assumption;
            entry.config.settings = change.config.settings;
            return change.config.name.trimmed().isEmpty()
                       ? Done()
                       : nameBoard(entry.config, change.config.name);
        });
    }

    Outcome operator()(const edit::SwapPorts &swap) const
    {
        return onBoard(swap.board, [&](BoardEntry &one) {
            return onBoard(swap.other, [&one](BoardEntry &other) -> Outcome {
                if (one.config.port == other.config.port)
                    return Error::badInput(Text::tr("Name two boards on different ports."));
                std::swap(one.config.port, other.config.port);
                return Done();
            });
        });
    }

    Outcome operator()(const edit::AcceptBoard &accept) const
    {
        return onBoard(accept.board, [](BoardEntry &entry) {
            const BoardType &type = **findBoardType(entry.config.type);
            entry.config.options.removeIf([&type](const auto &stored) {
                const Setting *option = type.findOption(stored.key());
                return option && option->isOfOneBoard;
            });
            return Done();
        });
    }

    Outcome operator()(const edit::RemoveBoard &removal) const
    {
        return onBoard(removal.board, [this](const BoardEntry &entry) {
            m_config.boards.removeAt(&entry - m_config.boards.constData());
            return Done();
        });
    }

    Outcome operator()(const edit::RenameChannel &rename) const
    {
        return onChannel(
            rename.board, rename.channel,
            [&](ChannelEntry &channel, const QList<Catalog::Channel> &all) -> Outcome {
                const QString name = rename.name.simplified();
                if (name == all[rename.channel.index].name)
                    return Done();
                for (int index = 0; index < all.size(); ++index) {
                    if (index != rename.channel.index && nameKey(all[index].name) == nameKey(name))
                        return Error::badInput(
                            Text::tr("Number %1 is already named \"%2\": choose another name.")
                                .arg(QString::number(numberOf(index)), name));
                }
                channel.name = name;
                return checkNewName(rename.name);
            });
    }

    Outcome operator()(const edit::SetPreferences &set) const
    {
        return onChannel(set.board, set.channel,
                         [&set](ChannelEntry &channel, const QList<Catalog::Channel> &) {
                             channel.preferences = set.preferences;
                             return Done();
                         });
    }

    Outcome operator()(const edit::Put<Interlock> &put) const
    {
        return store(
            m_config.automation.interlocks, put,
            Text::tr(
                "There is already an interlock \"%1\": choose another name, or remove it first."));
    }

    Outcome operator()(edit::Put<Scene> put) const
    {
        const Result<Scene> old = findNamed(m_config.automation.scenes, put.oldName);
        put.item.id = old ? old->id : QString();
        return store(m_config.automation.scenes, put,
                     Text::tr("There is already a scene \"%1\": choose another name."));
    }

    Outcome operator()(const edit::Put<Sequence> &put) const
    {
        renameTiles(PageItem::Kind::Sequence, put.oldName, put.item.name);
        return store(m_config.automation.sequences, put,
                     Text::tr("There is already a sequence \"%1\": choose another name."));
    }

    Outcome operator()(edit::Put<Rule> put) const
    {
        if (const Result<Script> script = Script::parse(put.item.script, m_before.vocabulary());
            put.oldName.isEmpty() && !put.item.again && script && script->waits())
            put.item.again = Rule::Again::Restart;
        return store(m_config.automation.rules, put,
                     Text::tr("There is already a rule \"%1\": choose another name."));
    }

    Outcome operator()(const edit::ReplaceRules &replace) const
    {
        Outcome outcome = Done();
        for (const QString &name : replace.removed)
            outcome = outcome ? removeNamed(m_config.automation.rules, name) : outcome;
        for (const Rule &rule : replace.added)
            outcome = outcome ? (*this)(edit::Put<Rule>{{}, rule}) : outcome;
        return outcome;
    }

    Outcome operator()(const edit::PutController &put) const
    {
        QList<Controller> &controllers = m_config.automation.controllers;
        const Result<Controller> old = findNamed(controllers, put.oldName);
        Controller controller = put.item;
        controller.id = old ? old->id : QString();
        if (const Result<ParsedController> parsed = ParsedController::from(controller, m_before);
            !parsed)
            return parsed.error();
        if (put.setsLimit)
            std::ignore = (*this)(edit::SetLimit{
                *parseStoredRelays(controller.relays, m_before.vocabulary()), put.limit});
        return store(controllers, edit::Put<Controller>{put.oldName, controller},
                     Text::tr("There is already a controller \"%1\": choose another name."));
    }

    Outcome operator()(const edit::SetLevel &set) const
    {
        const QList<Controller> &controllers = m_before.automation().controllers;
        const auto found = std::ranges::find(controllers, set.controller, &Controller::id);
        const Result<ParsedController> parsed =
            found == controllers.end() ? noSuchName(set.controller, namesOf(controllers))
                                       : ParsedController::from(*found, m_before);
        if (!parsed)
            return parsed.error();
        const std::optional<qsizetype> place = parsed->placeOfLevels();
        if (!place)
            return Error::badInput(Text::tr("\"%1\" goes by no gauge.").arg(found->name));

        const When &condition = parsed->conditions.at(*place);
        GaugeLevel levels = parsed->levelsIn(m_before.catalog());
        if (QString &other = set.isUntil ? levels.level : levels.until;
            set.movesBoth && !other.isEmpty())
            other = decimalOf(other.toDouble() + set.level
                              - (set.isUntil ? levels.until : levels.level).toDouble());
        (set.isUntil ? levels.until : levels.level) = decimalOf(set.level);
        Controller changed = *found;
        changed.conditions[*place] =
            openingsOf(condition, m_before.vocabulary()).constLast() + u' '
            + levels.writable(subjectOf(condition)->channelIn(m_before.catalog()).scale).toText();
        if (const Result<When> read =
                parseWhen(changed.conditions.at(*place), m_before.vocabulary(), WhenRole::While))
            changed.conditions[*place] = printWhen(*read, m_before.vocabulary());
        return (*this)(edit::PutController{changed.name, changed});
    }

    Outcome operator()(const edit::Remove &removal) const
    {
        Automation &automation = m_config.automation;
        switch (removal.kind) {
        case ItemKind::Interlock:
            return removeNamed(automation.interlocks, removal.name);
        case ItemKind::Scene:
            return removeNamed(automation.scenes, removal.name);
        case ItemKind::Sequence:
            return removeNamed(automation.sequences, removal.name);
        case ItemKind::Rule:
            return removeNamed(automation.rules, removal.name);
        case ItemKind::Controller:
            return removeNamed(automation.controllers, removal.name);
        case ItemKind::Action:
            break;
        }
        return Error::badInput(Text::tr("An action cannot be removed: make it empty."));
    }

    Outcome operator()(const edit::SetActions &actions) const
    {
        m_config.automation.onStart = actions.onStart;
        m_config.automation.onQuit = actions.onQuit;
        return Done();
    }

    Outcome operator()(const edit::PauseRules &pause) const
    {
        m_config.automation.rulesPaused = pause.paused;
        return Done();
    }

    Outcome operator()(const edit::SetHistoryLimits &limits) const
    {
        m_config.keepHistoryDays = limits.days;
        m_config.historyLimit = limits.size;
        return Done();
    }

    Outcome operator()(const edit::SetLocked &set) const
    {
        return onRelays(set.relays,
                        [&set](ChannelPreferences &chosen) { chosen.locked = set.locked; });
    }

    Outcome operator()(const edit::SetLimit &set) const
    {
        return onRelays(set.relays,
                        [&set](ChannelPreferences &chosen) { chosen.longestOn = set.limit; });
    }

    Outcome operator()(const edit::EnableRule &enable) const
    {
        return setEnabled(m_config.automation.rules, enable.name, enable.enabled);
    }

    Outcome operator()(const edit::EnableController &enable) const
    {
        return setEnabled(m_config.automation.controllers, enable.name, enable.enabled);
    }

    Outcome operator()(const edit::SetLocation &set) const
    {
        m_config.automation.location = set.location;
        if (set.location)
            return set.location->check();
        QStringList broken;
        for (const Rule &rule : std::as_const(m_config.automation.rules)) {
            if (goesBySun({rule.when}, WhenRole::Trigger)
                || goesBySun(rule.conditions, WhenRole::Condition))
                broken.append(Rule::authorOf(rule.name));
        }
        for (const Controller &controller : std::as_const(m_config.automation.controllers)) {
            if (goesBySun(controller.conditions, WhenRole::While))
                broken.append(Controller::authorOf(controller.name));
        }
        return Done{noteOfBroken(broken)};
    }

    Outcome operator()(const edit::SetFavourites &set) const
    {
        m_config.pages.first().items = set.favourites;
        return Done();
    }

    Outcome operator()(const edit::SetPages &set) const
    {
        m_config.pages = set.pages;
        return Done();
    }

    Outcome operator()(edit::Put<Blind> put) const
    {
        const Result<Blind> old = findNamed(m_config.automation.blinds, put.oldName);
        put.item.id = old ? old->id : QString();
        return store(m_config.automation.blinds, put,
                     Text::tr("There is already a blind \"%1\": choose another name."));
    }

    Outcome operator()(const edit::RemoveBlind &removal) const
    {
        return removeNamed(m_config.automation.blinds, removal.name);
    }

    Outcome operator()(const edit::Put<Chart> &put) const
    {
        renameTiles(PageItem::Kind::Chart, put.oldName, put.item.name);
        return store(m_config.charts, put,
                     Text::tr("There is already a chart \"%1\": choose another name."));
    }

    Outcome operator()(const edit::RemoveChart &removal) const
    {
        return removeNamed(m_config.charts, removal.name);
    }

    Outcome operator()(const edit::Restore &restore) const
    {
        const Result<WorkspaceConfig> restored = restore.difference.appliedTo(m_before);
        if (!restored)
            return restored.error();
        m_config = *restored;
        return Done();
    }

private:
    bool goesBySun(const QStringList &texts, WhenRole role) const
    {
        return std::ranges::any_of(texts, [this, role](const QString &text) {
            const Result<When> when = parseWhen(text, m_before.vocabulary(), role);
            return when && !checkLocationFor(*when, std::nullopt);
        });
    }

    Outcome onRelays(const ChannelList &relays,
                     const std::function<void(ChannelPreferences &)> &change) const
    {
        Outcome outcome = Error::badInput(Text::tr("Name at least one relay."));
        for (const BoardChannels &part : relays) {
            for (const int index : part.channels.indices()) {
                outcome =
                    onChannel(part.board, ChannelId::relay(index),
                              [&change](ChannelEntry &channel, const QList<Catalog::Channel> &) {
                                  change(channel.preferences);
                                  return Done();
                              });
                if (!outcome)
                    return outcome;
            }
        }
        return outcome;
    }

    Outcome onBoard(const QString &id, const std::function<Outcome(BoardEntry &)> &change) const
    {
        const std::optional<int> place = m_before.catalog().findId(id);
        return place ? change(m_config.boards[*place])
                     : Error::badInput(
                           Text::tr("That board is not in the workspace: \"add\" it first."));
    }

    Outcome onChannel(
        const QString &board, ChannelId id,
        const std::function<Outcome(ChannelEntry &, const QList<Catalog::Channel> &)> &change) const
    {
        return onBoard(board, [&](BoardEntry &entry) -> Outcome {
            const Catalog &catalog = m_before.catalog();
            const QList<Catalog::Channel> all =
                catalog.boards()[*catalog.findId(board)].channels.value(id.kind);
            if (id.index < 0 || id.index >= all.size())
                return Error::badInput(Text::tr("%1 has no such channel.").arg(entry.config.name));
            return change(entry.channels[id], all);
        });
    }

    Outcome nameBoard(BoardConfig &config, const QString &typed) const
    {
        const QString name = typed.simplified();
        if (name == config.name)
            return Done();
        if (const Result<QString> other = m_before.boardNamed(name); other && *other != config.id)
            return Error::badInput(
                Text::tr("There is already a board named \"%1\": choose another name.").arg(name));
        config.name = name;
        return checkNewName(typed);
    }

    template <typename Item>
    static Outcome setEnabled(QList<Item> &list, const QString &name, bool enabled)
    {
        list.detach();
        const auto item = findByName(list, name, &Item::name);
        if (item == list.end())
            return noSuchName(name, namesOf(list));
        item->enabled = enabled;
        return Done();
    }

    template <typename Item>
    static Outcome store(QList<Item> &list, const edit::Put<Item> &put, const QString &nameIsTaken)
    {
        Item item = put.item;
        item.name = item.name.simplified();
        list.detach();
        const auto old =
            put.oldName.isEmpty() ? list.end() : findByName(list, put.oldName, &Item::name);
        if (old == list.end() && !put.oldName.isEmpty())
            return noSuchName(put.oldName, namesOf(list));
        if (const auto same = findByName(list, item.name, &Item::name);
            same != list.end() && same != old)
            return Error::badInput(nameIsTaken.arg(item.name));
        const Outcome named =
            old != list.end() && old->name == item.name ? Done() : checkNewName(put.item.name);
        if (old == list.end())
            list.append(item);
        else
            *old = item;
        return named;
    }

    void renameTiles(PageItem::Kind kind, const QString &oldName, const QString &name) const
    {
        for (OwnPage &page : m_config.pages) {
            for (PageItem &item : page.items) {
                if (item.kind == kind && nameKey(item.id) == nameKey(oldName))
                    item.id = name.simplified();
            }
        }
    }

    const Workspace &m_before;
    WorkspaceConfig &m_config;
};

} // namespace

Result<Edited> applyEdit(const Workspace &workspace, const Edit &edit)
{
    WorkspaceConfig config = workspace.config();
    const Outcome changed = std::visit(Editor(workspace, config), edit);
    if (!changed)
        return changed.error();
    const Outcome rewritten =
        std::holds_alternative<edit::Restore>(edit) ? Done() : rewriteReferences(workspace, config);
    const Result<Workspace> whole = rewritten ? Workspace::from(config) : rewritten.error();
    if (!whole)
        return whole.error();
    // One that an earlier release has stored stays, with a warning, so that the file still opens.
    if (const QStringList unsafe = whole->unsafeWiring();
        unsafe.size() > workspace.unsafeWiring().size())
        return Error::unsafe(unsafe.join(u'\n'));
    return Edited{*whole, changed->note + rewritten->note};
}

BoardConfig *boardConfigIn(Edit &edit)
{
    auto *add = std::get_if<edit::AddBoard>(&edit);
    auto *change = std::get_if<edit::ChangeBoard>(&edit);
    return add ? &add->config : change ? &change->config : nullptr;
}

QString editInWords(const Edit &edit, const Workspace &workspace)
{
    using namespace edit;
    const auto nameOf = [&workspace](const QString &id) {
        const BoardEntry *board = workspace.findBoard(id);
        return board ? board->config.name : id;
    };
    const QString adding = Text::tr("adding \"%1\"");
    const QString changing = Text::tr("changing \"%1\"");
    const QString removing = Text::tr("removing \"%1\"");
    const auto enabling = [](bool enables) {
        return enables ? Text::tr("enabling \"%1\"") : Text::tr("disabling \"%1\"");
    };
    return std::visit<QString>(
        Overloaded{
            [](const AddBoard &) { return Text::tr("adding a board"); },
            [&](const ChangeBoard &e) { return changing.arg(nameOf(e.board)); },
            [](const SwapPorts &) { return Text::tr("swapping two ports"); },
            [&](const AcceptBoard &e) { return changing.arg(nameOf(e.board)); },
            [&](const RemoveBoard &e) { return removing.arg(nameOf(e.board)); },
            [](const RenameChannel &e) { return Text::tr("the name \"%1\"").arg(e.name); },
            [&](const SetPreferences &e) {
                return Text::tr("changing a channel of \"%1\"").arg(nameOf(e.board));
            },
            [&]<typename Item>(const Put<Item> &e) {
                return (e.oldName.isEmpty() ? adding : changing).arg(e.item.name);
            },
            [&](const PutController &e) {
                return (e.oldName.isEmpty() ? adding : changing).arg(e.item.name);
            },
            [](const SetLevel &) { return Text::tr("changing a level"); },
            [](const ReplaceRules &) { return Text::tr("changing a button"); },
            [&](const EnableController &e) { return enabling(e.enabled).arg(e.name); },
            [&](const Remove &e) { return removing.arg(e.name); },
            [](const SetActions &) { return Text::tr("changing the start-up or quit action"); },
            [](const PauseRules &e) {
                return e.paused ? Text::tr("pausing the automation")
                                : Text::tr("resuming the automation");
            },
            [](const SetHistoryLimits &) { return Text::tr("changing the history's limits"); },
            [](const SetLocked &e) {
                return e.locked ? Text::tr("locking") : Text::tr("unlocking");
            },
            [](const SetLimit &) { return Text::tr("changing the longest time on"); },
            [&](const EnableRule &e) { return enabling(e.enabled).arg(e.name); },
            [](const SetLocation &) { return Text::tr("changing the location"); },
            [](const SetFavourites &) { return Text::tr("changing the favourites"); },
            [](const SetPages &) { return Text::tr("changing the pages"); },
            [&](const RemoveBlind &e) { return removing.arg(e.name); },
            [&](const RemoveChart &e) { return removing.arg(e.name); },
            [](const Restore &) { return Text::tr("undoing"); }},
        edit);
}

} // namespace relaydeck
