#include "app/device/catalog.h"

#include "app/core/text.h"
#include "app/device/names.h"
#include "app/device/setting.h"

namespace relaydeck {

Catalog::Catalog(QList<BoardNames> boards) : m_boards(std::move(boards))
{
    for (int place = 0; const BoardNames &board : std::as_const(m_boards)) {
        m_boardsByKey[nameKey(board.name)].append(place);
        m_boardsById.insert(board.id, place);
        noteName(board.name);
        for (const auto &[kind, channels] : board.channels.asKeyValueRange()) {
            for (int index = 0; const Channel &channel : channels) {
                m_channelsByKey[{static_cast<int>(kind), nameKey(channel.name)}].append(
                    {place, index++});
                noteName(channel.name);
            }
        }
        ++place;
    }
}

void Catalog::noteName(const QString &name)
{
    m_mostCommas = std::max(m_mostCommas, name.count(u','));
    m_hasHashSign = m_hasHashSign || name.contains(u'#');
}

std::optional<int> Catalog::findBoard(const QString &name) const
{
    const QList<int> candidates = m_boardsByKey.value(nameKey(name));
    const auto found =
        findByName(candidates, name, [this](int place) { return m_boards[place].name; });
    return found == candidates.end() ? std::nullopt : std::optional(*found);
}

std::optional<int> Catalog::findId(const QString &id) const
{
    return m_boardsById.contains(id) ? std::optional(m_boardsById.value(id)) : std::nullopt;
}

Result<int> Catalog::boardNamed(const QString &name) const
{
    if (const std::optional<int> found = findBoard(name))
        return *found;
    QStringList known;
    for (const BoardNames &board : m_boards)
        known.append(board.name);
    if (constexpr qsizetype mostListed = 5; known.size() > mostListed + 1)
        known = known.first(mostListed) << Text::tr("one of the others");
    return Error::badInput(
        known.isEmpty()
            ? Text::tr("There is no board \"%1\", nor any other: \"add\" one.").arg(name)
            : Text::tr("There is no board \"%1\": use %2.").arg(name, listAlternatives(known)));
}

Result<int> Catalog::defaultBoard(std::optional<int> given) const
{
    if (given || m_boards.size() == 1)
        return given.value_or(0);
    if (m_boards.isEmpty())
        return Error{Error::Kind::BadInput, Text::tr("There is no board yet."),
                     Text::tr("Name the board with --type and --port, or \"add\" it to "
                              "the workspace; \"ports\" lists the ports.")};
    return Error{
        Error::Kind::BadInput,
        Text::tr("There are several boards: say which, as in %1/3.").arg(m_boards.first().name),
        Text::tr("Or name one with --board.")};
}

QList<Catalog::Place> Catalog::findChannels(ChannelKind kind, const QString &name) const
{
    return m_channelsByKey.value({static_cast<int>(kind), nameKey(name)});
}

} // namespace relaydeck
