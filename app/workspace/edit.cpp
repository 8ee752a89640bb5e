#include "app/workspace/edit.h"

#include "app/boards/registry.h"
#include "app/command/script.h"
#include "app/workspace/references.h"

namespace relaydeck {
namespace {

/// Makes the change itself, and looks at nothing that refers to it.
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
                             ? m_before.freeBoardName((*type)->shortName)
                             : add.config.name);
    }

    Outcome operator()(const edit::ChangeBoard &change) const
    {
        return onBoard(change.board, [&](BoardEntry &entry) {
            entry.config.port = change.config.port;
            entry.config.options = change.config.options;
            entry.config.assumption = change.config.assumption;
            entry.config.settings = change.config.settings;
            return change.config.name.trimmed().isEmpty()
                       ? Done()
                       : nameBoard(entry.config, change.config.name);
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

    Outcome operator()(const edit::Remove &removal) const
    {
        Automation &automation = m_config.automation;
        switch (removal.kind) {
        case edit::Remove::Kind::Interlock:
            return removeNamed(automation.interlocks, removal.name);
        case edit::Remove::Kind::Scene:
            return removeNamed(automation.scenes, removal.name);
        case edit::Remove::Kind::Sequence:
            return removeNamed(automation.sequences, removal.name);
        case edit::Remove::Kind::Rule:
            break;
        }
        return removeNamed(automation.rules, removal.name);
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

private:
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

    const Workspace &m_before;
    WorkspaceConfig &m_config;
};

} // namespace

Result<Edited> applyEdit(const Workspace &workspace, const Edit &edit)
{
    WorkspaceConfig config = workspace.config();
    if (const Outcome changed = std::visit(Editor(workspace, config), edit); !changed)
        return changed.error();
    const Outcome rewritten = rewriteReferences(workspace, config);
    const Result<Workspace> whole = rewritten ? Workspace::from(config) : rewritten.error();
    if (!whole)
        return whole.error();
    return Edited{*whole, rewritten->note};
}

} // namespace relaydeck
