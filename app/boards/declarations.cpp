#include "app/boards/declarations.h"

#include "app/boards/portnames.h"
#include "app/boards/registry.h"
#include "app/device/boardmodel.h"
#include "app/device/operationqueue.h"
#include "app/link/link.h"

namespace relaydeck {
namespace {

/// For a model that never runs.
class StoppedClock final : public Clock
{
public:
    Instant now() const override { return {}; }
    QDateTime wallTime() const override { return {}; }
    QString bootId() const override { return {}; }
};

} // namespace

Result<BoardKind> BoardKind::of(const BoardConfig &config)
{
    const Result<const BoardType *> type = findBoardType(config.type);
    if (!type)
        return type.error();
    const Result<OptionValues> options = (*type)->parseOptions(
        config.options, tidyPort(config.port) == simulatedPort ? BoardType::Purpose::Simulation
                                                               : BoardType::Purpose::Board);
    return options ? Result(BoardKind{*type, *options}) : options.error();
}

QList<Action> declare(const BoardKind &kind, BoardState &state)
{
    StoppedClock clock;
    Link link(clock, {}, {}, kind.type->makeFramer());
    if (isListener(kind.options))
        link.mute();
    OperationQueue queue(clock);
    return kind.type->makeModel({clock, link, queue, state})->actions();
}

Declarations Declarations::of(const BoardKind &kind)
{
    constexpr std::size_t mostCached = 1000;
    static std::map<std::pair<QString, std::map<QString, QString>>, Declarations> cache;
    if (cache.size() > mostCached)
        cache.clear();
    const auto [entry, isNew] =
        cache.try_emplace({kind.type->id, kind.type->formatOptions(kind.options).toStdMap()});
    Declarations &declared = entry->second;
    if (!isNew)
        return declared;
    StoppedClock clock;
    BoardState state(clock, {}, {}, kind.options);
    declare(kind, state);
    for (const ChannelKind channelKind : terminalKinds) {
        for (int index = 0; index < state.count(channelKind); ++index) {
            const Channel &channel = state.channel({channelKind, index});
            declared.channels[channelKind].append({channel.name, channel.scale()});
        }
    }
    for (const SettingSection &section : state.settingSections()) {
        for (const Setting &setting : section.settings)
            declared.settings.insert(setting.key, setting);
    }
    declared.keepsSettings = state.keepsSettings();
    return declared;
}

Outcome checkChannelsStay(const BoardConfig &before, const BoardConfig &after)
{
    const Result<BoardKind> former = BoardKind::of(before);
    const Result<BoardKind> latter = BoardKind::of(after);
    if (!former || !latter)
        return Done();
    const Declarations was = Declarations::of(*former);
    const Declarations becomes = Declarations::of(*latter);
    for (const auto &[kind, channels] : was.channels.asKeyValueRange()) {
        const QList<Catalog::Channel> others = becomes.channels.value(kind);
        for (int index = 0; index < channels.size(); ++index) {
            const auto same =
                std::ranges::find(others, channels[index].name, &Catalog::Channel::name);
            if (const int place = static_cast<int>(same - others.begin());
                same != others.end() && place != index)
                return Error::badInput(
                    Text::tr("\"%1\" would move from number %2 to %3, and leave its rules and its "
                             "history to another channel. Keep the order of the points, or add "
                             "this as a new board.")
                        .arg(same->name, QString::number(numberOf(index)),
                             QString::number(numberOf(place))));
        }
    }
    return Done();
}

} // namespace relaydeck
