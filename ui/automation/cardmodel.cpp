#include "ui/automation/cardmodel.h"

#include "app/command/sentence.h"
#include "app/core/duration.h"
#include "app/workspace/parsedcontroller.h"
#include "app/workspace/parsedrule.h"
#include "app/workspace/scenes.h"
#include "ui/automation/scripteditors.h"
#include "ui/panel/controlline.h"

namespace relaydeck {
namespace {

/// How often the cards are refreshed, since texts such as "next" and "today" go out of date.
constexpr Millis cardTick = 20s;

QString sceneInWords(const Scene &scene, const Workspace &workspace)
{
    const Result<QList<BoardOutputs>> outputs = outputsOf(scene, workspace);
    const Catalog &catalog = workspace.catalog();
    QStringList parts;
    ChannelList on;
    ChannelList off;
    int offCount = 0;
    if (outputs) {
        for (const BoardOutputs &own : *outputs) {
            on.append({own.board, own.on});
            off.append({own.board, own.off});
            offCount += own.off.count();
            for (const auto &[index, level] : own.levels.asKeyValueRange())
                parts.append(
                    CardModel::tr("%1 at %2")
                        .arg(wordsFor({own.board, ChannelId{ChannelKind::AnalogOutput, index}},
                                      catalog),
                             catalog.boards()
                                 .at(*catalog.findId(own.board))
                                 .rangeOf({ChannelKind::AnalogOutput, index})
                                 .format(level)));
        }
    }
    constexpr int mostOffsByName = 3;
    if (offCount > 0)
        parts.prepend(CardModel::tr("Off: %1").arg(
            offCount > mostOffsByName ? CardModel::tr("%n relay(s)", nullptr, offCount)
                                      : channelsInWords(off, ChannelKind::Relay, catalog)));
    if (const QString names = channelsInWords(on, ChannelKind::Relay, catalog); !names.isEmpty())
        parts.prepend(CardModel::tr("On: %1").arg(names));
    return parts.join(u" · ");
}

} // namespace

CardModel::CardModel(Backend &backend, const AutomationStatus &status, QObject *parent)
    : QAbstractListModel(parent),
      m_backend(backend),
      m_status(status),
      m_tick(backend.clock(), [this] { showChanges(); }),
      m_preparing(backend.clock(), [this] { prepareSentences(); })
{
    connect(&backend, &Backend::workspaceChanged, this, &CardModel::refill);
    connect(&backend, &Backend::activitiesChanged, this, &CardModel::showChanges);
    connect(&backend, &Backend::statusChanged, this, &CardModel::showChanges);
    connect(&status, &AutomationStatus::changed, this, &CardModel::showChanges);
    refill();
}

void CardModel::setKind(ItemKind kind)
{
    m_kind = kind;
    refill();
}

void CardModel::setFilter(const QString &words)
{
    m_filter = words.split(u' ', Qt::SkipEmptyParts);
    refill();
}

void CardModel::refill()
{
    if (std::exchange(m_workspace, m_backend.workspace()) != m_workspace)
        m_sentences.clear();
    const Automation &automation = m_workspace.automation();
    const QStringList names = automation.namesOfKind(m_kind);
    QList<Row> rows;
    for (const QString &name : names)
        rows.append({{m_kind, name}, rows.size()});
    if (m_kind == ItemKind::Rule && !(automation.onStart + automation.onQuit).isEmpty())
        rows.append({{ItemKind::Action, ActionsEditor::title()}, 0});
    rows.removeIf([this](const Row &row) {
        return std::ranges::any_of(m_filter, [&](const QString &word) {
            return !row.item.name.contains(word, Qt::CaseInsensitive)
                   && !sentenceOf(row).contains(word, Qt::CaseInsensitive);
        });
    });
    if (rows != m_rows) {
        beginResetModel();
        m_rows = rows;
        endResetModel();
    }
    m_preparing.start(1ms);
    showChanges();
}

void CardModel::prepareSentences()
{
    constexpr std::size_t batch = 100;
    const std::size_t enough = m_sentences.size() + batch;
    for (const Row &row : std::as_const(m_rows)) {
        sentenceOf(row);
        if (m_sentences.size() == enough)
            return m_preparing.start(10ms);
    }
}

void CardModel::showChanges()
{
    m_tick.start(cardTick);
    if (!m_rows.isEmpty())
        emit dataChanged(index(0), index(rowCount() - 1));
}

QModelIndex CardModel::indexOf(const AutomationItem &item) const
{
    const auto found = std::ranges::find(m_rows, item, &Row::item);
    return found == m_rows.end() ? QModelIndex() : index(static_cast<int>(found - m_rows.begin()));
}

int CardModel::rowCount(const QModelIndex &parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

QString CardModel::sentenceOf(const Row &row) const
{
    const auto [known, isNew] = m_sentences.try_emplace(row.item);
    if (isNew)
        known->second = makeSentence(row);
    return known->second;
}

QString CardModel::makeSentence(const Row &row) const
{
    const Automation &automation = m_workspace.automation();
    const Vocabulary vocabulary = m_workspace.vocabulary();
    switch (row.item.kind) {
    case ItemKind::Controller:
        return controllerInWords(automation.controllers.at(row.place), vocabulary);
    case ItemKind::Sequence:
        return capitalised(stepsInWords(automation.sequences.at(row.place).script, vocabulary));
    case ItemKind::Scene:
        return sceneInWords(automation.scenes.at(row.place), m_workspace);
    case ItemKind::Action:
        return tr("At start-up, %1. At quit, %2")
            .arg(stepsInWords(automation.onStart, vocabulary),
                 stepsInWords(automation.onQuit, vocabulary));
    case ItemKind::Interlock:
        return tr("At most one of %1 is on")
            .arg(channelsInWords(
                *membersOf(automation.interlocks.at(row.place), m_workspace.catalog()),
                ChannelKind::Relay, m_workspace.catalog()));
    case ItemKind::Rule:
        break;
    }
    return ruleInWords(automation.rules.at(row.place), vocabulary);
}

QString CardModel::problemOf(const Row &row) const
{
    return m_status.problemOf(row.item.kind == ItemKind::Action ? AutomationItem{ItemKind::Action}
                                                                : row.item);
}

std::pair<QString, Tone> CardModel::statusOf(const Row &row) const
{
    const Automation &automation = m_workspace.automation();
    if (const QString problem = problemOf(row); !problem.isEmpty())
        return {tr("Cannot run: %1").arg(problem), Tone::Warning};
    if (row.item.kind == ItemKind::Controller) {
        const ControllerStatus status = m_backend.status().controllers.value(row.place);
        return {status.reason, toneOf(status.state)};
    }
    if (row.item.kind == ItemKind::Interlock)
        return {
            tr("Dead time %1").arg(formatDuration(automation.interlocks.at(row.place).deadTime)),
            Tone::Muted};
    const bool isRule = row.item.kind == ItemKind::Rule;
    if (!isRule && row.item.kind != ItemKind::Sequence)
        return {};

    for (const ActivityInfo &activity : m_backend.activities()) {
        if (activity.kind == (isRule ? ActivityKind::Rule : ActivityKind::Sequence)
            && activity.description == row.item.name)
            return {activity.rounds > 0
                        ? tr("Running: round %1 of %2").arg(activity.round).arg(activity.rounds)
                        : tr("Running now"),
                    Tone::On};
    }
    QStringList parts;
    if (const RuleState state =
            isRule ? m_status.stateOf(automation.rules.at(row.place)) : RuleState::Active;
        state != RuleState::Active)
        parts.append(state == RuleState::Paused ? tr("paused") : tr("off"));
    if (const QDateTime next = m_status.nextRunOf(row.item); next.isValid())
        parts.append(tr("next %1").arg(nearTimeInWords(next, m_backend)));
    const QString holdUp = m_status.holdUpOf(row.item);
    if (!holdUp.isEmpty())
        parts.append(holdUp);
    const QList<Run> runs = m_status.runsOf(row.item);
    parts.append(runs.isEmpty() ? tr("has not run yet")
                                : tr("last run %1, %2")
                                      .arg(nearTimeInWords(runs.first().start, m_backend, u"HH:mm"),
                                           runs.first().resultText()));
    const bool isTrouble = runs.value(0).result == Run::Result::Failed || !holdUp.isEmpty();
    return {capitalised(parts.join(u" · ")).simplified(), isTrouble ? Tone::Danger : Tone::Muted};
}

QVariant CardModel::data(const QModelIndex &index, int role) const
{
    const Row &row = m_rows.at(index.row());
    switch (role) {
    case Qt::DisplayRole:
        return row.item.name;
    case Qt::CheckStateRole:
        if (row.item.kind == ItemKind::Controller)
            return m_workspace.automation().controllers.at(row.place).enabled ? Qt::Checked
                                                                              : Qt::Unchecked;
        if (row.item.kind != ItemKind::Rule)
            return {};
        return m_workspace.automation().rules.at(row.place).enabled ? Qt::Checked : Qt::Unchecked;
    case Qt::AccessibleDescriptionRole:
        return tr("%1. %2").arg(sentenceOf(row), statusOf(row).first);
    case Qt::ToolTipRole:
        return plainToolTip((sentenceOf(row) + u'\n' + statusOf(row).first).trimmed());
    case SentenceRole:
        return sentenceOf(row);
    case StatusRole:
        return statusOf(row).first;
    case ToneRole:
        return static_cast<int>(statusOf(row).second);
    case IsBrokenRole:
        return !problemOf(row).isEmpty();
    default:
        return {};
    }
}

Qt::ItemFlags CardModel::flags(const QModelIndex &index) const
{
    const bool hasSwitch = index.isValid() && data(index, Qt::CheckStateRole).isValid();
    return QAbstractListModel::flags(index)
           | (hasSwitch ? Qt::ItemIsUserCheckable : Qt::NoItemFlags);
}

// Only requests the edit: the switch moves when the workspace has changed.
bool CardModel::setData(const QModelIndex &index, const QVariant &value, int role)
{
    if (role != Qt::CheckStateRole || !flags(index).testFlag(Qt::ItemIsUserCheckable))
        return false;
    const auto [kind, name] = itemAt(index);
    const bool enabled = value.toInt() == Qt::Checked;
    m_backend
        .edit(kind == ItemKind::Rule ? Edit(edit::EnableRule{name, enabled})
                                     : edit::EnableController{name, enabled})
        .then(this, [this](const Outcome &outcome) {
            if (!outcome)
                emit failed(outcome.error().message);
        });
    return true;
}

} // namespace relaydeck
