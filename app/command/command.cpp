#include "app/command/command.h"

#include "app/core/duration.h"

namespace relaydeck {

Outcome command::Analog::checkCounts() const
{
    for (const BoardChannels &part : outputs) {
        if (part.channels.none() || (levels.size() != 1 && levels.size() != part.channels.count()))
            return Error::badInput(
                Text::tr("Name analog outputs, then give one value for all or one for each."));
    }
    return Done();
}

Result<Range> command::Analog::rangeIn(const Catalog &catalog) const
{
    std::optional<Range> shared;
    for (const BoardChannels &part : outputs) {
        const Catalog::BoardNames &board = catalog.boards().at(*catalog.findId(part.board));
        for (const int index : part.channels.indices()) {
            const Range range = board.rangeOf({ChannelKind::AnalogOutput, index});
            if (std::exchange(shared, range).value_or(range) != range)
                return Error::badInput(
                    Text::tr("These outputs have different ranges: set each kind by itself."));
        }
    }
    return shared.value_or(Range());
}

QString command::Move::targetText() const
{
    if (target == 0 || target == 100)
        return target == 0 ? u"up"_s : u"down"_s;
    return target ? u"%1%"_s.arg(*target) : u"stop"_s;
}

Result<command::Move> command::Move::parse(const QString &blind, const QString &target)
{
    const QString word = target.toLower().remove(u' ');
    if (word == u"up" || word == u"down" || word == u"stop")
        return Move{blind, word == u"stop" ? std::nullopt : std::optional(word == u"up" ? 0 : 100)};
    const double share = word.endsWith(u'%') ? parseDecimal(word.chopped(1)).value_or(-1) : -1;
    if (share < 0 || share > 100)
        return badTarget();
    return Move{blind, qRound(share)};
}

Error command::Move::badTarget()
{
    return Error::badInput(Text::tr("A blind moves up, down, to a stop, or from 0% to 100%."));
}

const std::optional<Millis> *lengthOf(const Command &command)
{
    return std::visit(
        [](const auto &given) -> const std::optional<Millis> * {
            if constexpr (requires { given.length; })
                return &given.length;
            else
                return nullptr;
        },
        command);
}

bool outlivesCaller(const Command &command)
{
    return std::visit(
        []<typename Given>(const Given &) { return requires { requires Given::outlivesCaller; }; },
        command);
}

QString boardOf(const Command &command)
{
    return std::visit(
        [](const auto &given) {
            if constexpr (requires { given.board; })
                return given.board;
            else
                return QString();
        },
        command);
}

bool knowsAllOf(const ChannelList &list, ChannelKind kind, const Catalog &catalog)
{
    return std::ranges::all_of(list, [&](const BoardChannels &part) {
        const std::optional<int> board = catalog.findId(part.board);
        return board
               && RelayMask::first(catalog.boards()[*board].count(kind)).hasAll(part.channels);
    });
}

bool knowsAllOf(const Command &command, const Vocabulary &vocabulary)
{
    return std::visit(
        [&vocabulary](const auto &given) {
            if constexpr (requires { given.relays; })
                return knowsAllOf(given.relays, ChannelKind::Relay, vocabulary.catalog);
            else if constexpr (requires { given.outputs; })
                return knowsAllOf(given.outputs, ChannelKind::AnalogOutput, vocabulary.catalog);
            else if constexpr (requires { given.scene; })
                return std::ranges::count(vocabulary.scenes, given.scene, &SceneName::id) > 0;
            else if constexpr (requires { given.blind; })
                return std::ranges::count(vocabulary.blinds, given.blind, &SceneName::id) > 0;
            else if constexpr (requires { given.board; })
                return given.board.isEmpty() || vocabulary.catalog.findId(given.board).has_value();
            else
                return true;
        },
        command);
}

} // namespace relaydeck
