#include "app/workspace/workspace.h"

#include "app/boards/declarations.h"
#include "app/boards/portnames.h"
#include "app/boards/registry.h"
#include "app/command/sentence.h"

namespace relaydeck {
namespace {

QString placeOfBoard(qsizetype place, Workspace::Source source)
{
    return source == Workspace::Source::File ? u"boards[%1]"_s.arg(place) : QString();
}

/// An id that is missing, malformed or a copy of an earlier one is made from the name.
template <typename Item, typename Named>
void giveIds(QList<Item> &items, Named named)
{
    QStringList taken;
    for (Item &item : items) {
        QString &id = std::invoke(named, item).id;
        if (isValidId(id) && !taken.contains(id))
            taken.append(id);
        else
            id.clear();
    }
    for (Item &item : items) {
        if (auto &own = std::invoke(named, item); own.id.isEmpty())
            own.id = taken.emplace_back(idFromName(own.name, taken));
    }
}

Outcome checkSettings(const BoardConfig &config, const Declarations &declared)
{
    for (const auto &[key, text] : config.settings.asKeyValueRange()) {
        if (!declared.keepsSettings || !declared.settings.contains(key))
            continue;
        if (const Result<qint64> value = declared.settings[key].parse(text); !value)
            return value.error();
    }
    return Done();
}

/// Applies the channels' names and scales. Only the final names must be unique, so two channels can
/// swap names, and one can take another's default name.
Outcome nameChannels(BoardEntry &entry, Catalog::BoardNames &board)
{
    const auto placeOf = [](ChannelId id) {
        return u"%1.%2"_s.arg(listKeyOf(id.kind)).arg(numberOf(id.index));
    };
    for (auto &[id, channel] : entry.channels) {
        if (id.index < 0 || id.index >= board.count(id.kind))
            return Error::badInput(Text::tr("This board has only %1.").arg(board.count(id.kind)))
                .at(placeOf(id));
        if (const Outcome rising = channel.preferences.bands.check(); !rising)
            return rising.error().at(placeOf(id));
        if (const ChannelPreferences &chosen = channel.preferences;
            chosen.validFrom && chosen.validTo && *chosen.validFrom >= *chosen.validTo)
            return Error::badInput(Text::tr("The valid range is two numbers, the lower first."))
                .at(placeOf(id));
        Catalog::Channel &listed = board.channels[id.kind][id.index];
        listed.scale = channel.preferences.scaleOn(listed.scale.terminal);
        if ((channel.preferences.dialFrom || channel.preferences.dialTo)
            && channel.preferences.dialOn(listed.scale.terminal).span() <= 0)
            return Error::badInput(Text::tr("The dial's range is two numbers, the lower first."))
                .at(placeOf(id));
        if (channel.name == listed.name)
            channel.name.clear();
        if (channel.name.isEmpty())
            continue;
        if (const Outcome checked = checkStoredName(channel.name); !checked)
            return checked.error().at(placeOf(id));
        listed.name = channel.name;
    }
    std::erase_if(entry.channels, [](const auto &known) { return known.second == ChannelEntry(); });
    for (const auto &[id, channel] : entry.channels) {
        for (int index = 0; index < board.count(id.kind); ++index) {
            if (index != id.index
                && board.channels[id.kind][index].name.compare(channel.name, Qt::CaseInsensitive)
                       == 0)
                return Error::badInput(
                           Text::tr("Number %1 is already named \"%2\": choose another name.")
                               .arg(QString::number(numberOf(index)), channel.name))
                    .at(placeOf(id));
        }
    }
    return Done();
}

bool isStillThere(const PageItem &item, const WorkspaceConfig &config, const Catalog &catalog)
{
    switch (item.kind) {
    case PageItem::Kind::Channel: {
        const std::optional<int> board = catalog.findId(item.id);
        return board && std::ranges::count(terminalKinds, item.channel.kind) > 0
               && item.channel.index < catalog.boards()[*board].count(item.channel.kind);
    }
    case PageItem::Kind::Scene:
        return std::ranges::count(config.automation.scenes, item.id, &Scene::id) > 0;
    case PageItem::Kind::Sequence:
        return namesOf(config.automation.sequences).contains(item.id);
    case PageItem::Kind::Chart:
        return namesOf(config.charts).contains(item.id);
    case PageItem::Kind::Blind:
        return std::ranges::count(config.automation.blinds, item.id, &Blind::id) > 0;
    case PageItem::Kind::Heading:
        break;
    }
    return !item.id.isEmpty();
}

/// Also drops repeated tiles, and those whose subject is gone.
Outcome checkPages(WorkspaceConfig &config, const Catalog &catalog)
{
    if (config.pages.isEmpty() || config.pages.size() > OwnPage::most)
        return Error::badInput(Text::tr("A workspace has 1 to %1 pages.").arg(OwnPage::most));
    QSet<QString> titles;
    for (OwnPage &page : config.pages) {
        if (titles.contains(nameKey(page.title())))
            return Error::badInput(Text::tr("Each page needs a name of its own."));
        titles.insert(nameKey(page.title()));
        for (PageItem item : std::exchange(page.items, {})) {
            if (item.kind != PageItem::Kind::Channel || item.channel.kind != ChannelKind::Relay)
                item.style = PageItem::Style::Plain;
            if (isStillThere(item, config, catalog) && !page.has(item))
                page.items.append(item);
            if (page.items.size() > OwnPage::mostItems)
                return Error::badInput(
                    Text::tr("A page holds up to %1 tiles and headings.").arg(OwnPage::mostItems));
        }
    }
    return Done();
}

/// Also drops repeated channels, and those whose board is gone.
Outcome checkCharts(QList<Chart> &charts, const Catalog &catalog)
{
    if (charts.size() > Chart::most)
        return Error::badInput(Text::tr("A workspace holds up to %1 charts.").arg(Chart::most));
    QSet<QString> names;
    for (Chart &chart : charts) {
        if (chart.name.isEmpty() || names.contains(nameKey(chart.name)))
            return Error::badInput(Text::tr("Each chart needs a name of its own."));
        if (chart.channels.size() > Chart::mostChannels)
            return Error::badInput(
                Text::tr("A chart shows up to %1 channels.").arg(Chart::mostChannels));
        names.insert(nameKey(chart.name));
        for (const ChannelKey &key : std::exchange(chart.channels, {})) {
            if (catalog.findId(key.board) && !chart.channels.contains(key))
                chart.channels.append(key);
        }
        chart.shading.removeIf([&chart](const ChannelKey &key) {
            return key.isMeasured() || !chart.channels.contains(key);
        });
    }
    return Done();
}

/// Checks the entry, normalises it for saving, and returns its board for the catalog.
Result<Catalog::BoardNames> resolve(BoardEntry &entry)
{
    BoardConfig &config = entry.config;
    const Result<BoardKind> kind = BoardKind::of(config);
    if (!kind)
        return kind.error();
    config.type = kind->type->id;
    config.port = tidyPort(config.port);
    config.options = kind->type->formatOptions(kind->options);
    const Declarations declared = Declarations::of(*kind);
    Catalog::BoardNames board{config.name, declared.channels, config.id};
    Outcome checked = checkStoredName(config.name);
    if (checked)
        checked = checkSettings(config, declared);
    if (checked)
        checked = nameChannels(entry, board);
    return checked ? Result(board) : checked.error();
}

} // namespace

struct Workspace::Data {
    WorkspaceConfig config{};
    Catalog catalog{};
    QList<SceneName> scenes{};
    QList<SceneName> blinds{};
    /// The stored ones, then one for each blind.
    QList<Interlock> interlocks{};
    /// The relays of each interlock, in the order of the interlocks.
    QList<ChannelList> members{};
    /// Maps a board's id and a relay's index to the indices of that relay's interlocks.
    QHash<std::pair<QString, int>, QList<qsizetype>> interlocksOf{};
};

Result<ChannelList> membersOf(const Interlock &interlock, const Catalog &catalog)
{
    Result<ChannelList> relays = parseStoredRelays(interlock.relays, {catalog});
    int count = 0;
    if (relays) {
        for (const BoardChannels &part : *relays)
            count += part.channels.count();
    }
    if (count >= 2)
        return relays;
    return (relays ? Error::badInput(Text::tr("It needs two relays or more.")) : relays.error())
        .at(Text::tr("Interlock \"%1\"").arg(interlock.name));
}

Workspace::Workspace() : m_data(std::make_shared<Data>()) {}

Result<Workspace> Workspace::from(WorkspaceConfig config, Source source)
{
    giveIds(config.boards, &BoardEntry::config);
    giveIds(config.automation.scenes, std::identity());
    giveIds(config.automation.controllers, std::identity());
    giveIds(config.automation.blinds, std::identity());
    QList<Catalog::BoardNames> boards;
    QSet<QString> names;
    for (BoardEntry &entry : config.boards) {
        const QString &name = entry.config.name;
        const Result<Catalog::BoardNames> board =
            names.contains(name.toCaseFolded())
                ? Error::badInput(
                      Text::tr("There is already a board named \"%1\": choose another name.")
                          .arg(name))
                : resolve(entry);
        if (!board)
            return board.error().at(placeOfBoard(boards.size(), source));
        names.insert(name.toCaseFolded());
        boards.append(*board);
    }

    const auto data = std::make_shared<Data>(Data{config, Catalog(boards)});
    if (const Outcome checked = checkPages(data->config, data->catalog); !checked)
        return checked.error();
    if (const Outcome checked = checkCharts(data->config.charts, data->catalog); !checked)
        return checked.error();
    for (const Scene &scene : std::as_const(config.automation.scenes))
        data->scenes.append({scene.name, scene.id});
    if (config.automation.blinds.size() > Blind::most)
        return Error::badInput(Text::tr("A workspace holds up to %1 blinds.").arg(Blind::most));
    data->interlocks = config.automation.interlocks;
    QList<Subject> motors;
    for (const Blind &blind : std::as_const(config.automation.blinds)) {
        const auto relays = blind.relaysIn(data->catalog);
        if (!relays)
            return relays.error();
        if (std::ranges::find_first_of(motors, *relays) != motors.end())
            return Error::badInput(
                Text::tr("Another blind has a relay of \"%1\" already.").arg(blind.name));
        motors << relays->front() << relays->back();
        data->blinds.append({blind.name, blind.id});
        data->interlocks.append(
            {blind.name,
             storedTextOf(channelListOf({relays->front(), relays->back()}), data->catalog),
             blind.deadTime});
    }
    // An interlock that cannot be enforced is an error, and is never dropped silently.
    for (const Interlock &interlock : std::as_const(data->interlocks)) {
        const Result<ChannelList> members = membersOf(interlock, data->catalog);
        if (!members)
            return members.error();
        for (const BoardChannels &part : *members) {
            for (const int index : part.channels.indices())
                data->interlocksOf[{part.board, index}].append(data->members.size());
        }
        data->members.append(*members);
    }
    Workspace workspace;
    workspace.m_data = data;
    return workspace;
}

Workspace Workspace::ofOneBoard(const BoardEntry &board)
{
    const Result<Workspace> alone = from({.boards = {board}});
    return alone ? *alone : Workspace();
}

const WorkspaceConfig &Workspace::config() const
{
    return m_data->config;
}

const Catalog &Workspace::catalog() const
{
    return m_data->catalog;
}

Vocabulary Workspace::vocabulary(const QString &board) const
{
    return {catalog(), board, m_data->scenes, false, m_data->blinds};
}

bool Workspace::hasSameNamesAs(const Workspace &other) const
{
    return catalog().boards() == other.catalog().boards() && m_data->scenes == other.m_data->scenes
           && m_data->blinds == other.m_data->blinds;
}

const QList<Interlock> &Workspace::interlocks() const
{
    return m_data->interlocks;
}

const BoardEntry *Workspace::findBoard(const QString &id) const
{
    const std::optional<int> place = catalog().findId(id);
    return place ? &config().boards.at(*place) : nullptr;
}

Result<QString> Workspace::boardNamed(const QString &name) const
{
    const Result<int> place = catalog().boardNamed(name);
    return place ? Result(catalog().boards().at(*place).id) : place.error();
}

Result<QString> Workspace::match(const BoardConfig &wanted) const
{
    const Result<const BoardType *> type = findBoardType(wanted.type);
    const Result<OptionValues> options =
        type ? (*type)->parseOptions(wanted.options, BoardType::Purpose::Simulation) : type.error();
    if (!options)
        return options.error();
    const QString key = lineKeyOf(tidyPort(wanted.port));
    for (const BoardEntry &board : config().boards) {
        if (board.config.type != (*type)->id || key.isEmpty()
            || lineKeyOf(board.config.port) != key)
            continue;
        const OptionValues held = BoardKind::of(board.config)->options;
        if (held.value(addressKey) != options->value(addressKey))
            continue;
        for (const QString &given : wanted.options.keys()) {
            if (const QString option = (*type)->findOption(given)->key;
                held.contains(option)
                && (held.value(option) != options->value(option)
                    || held.texts.value(option) != options->texts.value(option)))
                return Error::badInput(
                    Text::tr("That board is already set up as \"%1\", with another "
                             "value for %2: use that one, or remove it.")
                        .arg(board.config.name, option));
        }
        return board.config.id;
    }
    return QString();
}

QString Workspace::freeBoardName(const QString &wanted) const
{
    QString name = wanted;
    for (int number = 2; catalog().findBoard(name); ++number)
        name = u"%1 %2"_s.arg(wanted, QString::number(number));
    return name;
}

QList<InterlockPartner> Workspace::partnersOf(const QString &board, RelayMask relays) const
{
    QList<InterlockPartner> partners;
    for (const int index : relays.indices()) {
        for (const qsizetype place : m_data->interlocksOf.value({board, index})) {
            for (const BoardChannels &part : m_data->members.at(place)) {
                const RelayMask itself = part.board == board ? RelayMask::only(index) : RelayMask();
                for (const int other : (part.channels - itself).indices())
                    partners.append({part.board, other, m_data->interlocks.at(place)});
            }
        }
    }
    return partners;
}

RelayMask Workspace::guardedRelays(const QString &board) const
{
    RelayMask guarded;
    const BoardEntry *entry = findBoard(board);
    for (int index = 0; entry && index < RelayMask::capacity; ++index) {
        const auto channel = entry->channels.find(ChannelId::relay(index));
        guarded.set(index, m_data->interlocksOf.contains({board, index})
                               || (channel != entry->channels.end()
                                   && (channel->second.preferences.locked
                                       || channel->second.preferences.longestOn)));
    }
    return guarded;
}

QStringList Workspace::safetyOnPort(const QString &port) const
{
    const auto terminal = [this](const QString &board, int index) {
        const BoardConfig &own = findBoard(board)->config;
        return u"%1 %2 %3"_s.arg(lineKeyOf(own.port), own.options.value(addressKey))
            .arg(numberOf(index));
    };
    QStringList safety;
    const QString key = lineKeyOf(port);
    for (const BoardEntry &board : config().boards) {
        const QString &id = board.config.id;
        RelayMask guarded = guardedRelays(id);
        for (const auto &[channel, entry] : board.channels) {
            if (entry.preferences.normallyClosed)
                guarded.set(channel.index);
        }
        if (guarded.none() || key.isEmpty() || lineKeyOf(board.config.port) != key)
            continue;
        for (const int index : guarded.indices()) {
            const ChannelPreferences chosen = board.preferencesOf(ChannelId::relay(index));
            if (chosen.locked)
                safety.append(terminal(id, index) + u" locked"_s);
            if (chosen.normallyClosed)
                safety.append(terminal(id, index) + u" normally closed"_s);
            if (chosen.longestOn)
                safety.append(terminal(id, index)
                              + u" at most %1 ms"_s.arg(chosen.longestOn->count()));
            for (const InterlockPartner &partner : partnersOf(id, RelayMask::only(index)))
                safety.append(terminal(id, index)
                              + u" never within %1 ms of "_s.arg(partner.interlock.deadTime.count())
                              + terminal(partner.board, partner.index));
        }
    }
    return safety;
}

Outcome Workspace::checkPorts(Source source) const
{
    QHash<QString, QList<std::pair<QString, BoardKind>>> lines;
    const auto check = [&lines](const BoardConfig &board) -> Outcome {
        const BoardKind kind = *BoardKind::of(board);
        if (Outcome formed = checkPort(board.port, kind.type->medium);
            !formed || board.port == simulatedPort || !kind.type->isWired())
            return formed;
        auto &sharers = lines[lineKeyOf(board.port)];
        for (const auto &[name, other] : std::as_const(sharers)) {
            if (Outcome fits =
                    checkSharing(board.port, kind.type->protocol, isListener(kind.options),
                                 other.type->protocol, isListener(other.options));
                !fits)
                return fits;
            if (other.options.value(addressKey) == kind.options.value(addressKey))
                return Error::badInput((kind.options.contains(addressKey)
                                            ? Text::tr("\"%2\" already has that address on %1.")
                                            : Text::tr("%1 is already the port of \"%2\"."))
                                           .arg(board.port, name));
        }
        sharers.append({board.name, kind});
        return Done();
    };
    for (qsizetype place = 0; place < config().boards.size(); ++place) {
        if (const Outcome checked = check(config().boards[place].config); !checked)
            return checked.error().at(placeOfBoard(place, source));
    }
    return Done();
}

QStringList Workspace::normallyClosedIn(const ChannelList &relays) const
{
    QStringList names;
    for (const Subject &relay : relaysIn(relays)) {
        if (findBoard(relay.board)->preferencesOf(*relay.channel).normallyClosed)
            names.append(wordsFor(relay, catalog()));
    }
    return names;
}

QStringList Workspace::unsafeWiring() const
{
    QStringList sentences;
    for (qsizetype place = 0; const ChannelList &members : m_data->members) {
        const QString &name = m_data->interlocks.at(place++).name;
        for (const QString &relay : normallyClosedIn(members))
            sentences.append(Text::tr("Interlock \"%1\" cannot keep %2 off: that relay is wired "
                                      "normally closed, so switching it off starts its load.")
                                 .arg(name, relay));
    }
    for (const Controller &controller : automation().controllers) {
        const Result<ChannelList> relays = parseStoredRelays(controller.relays, vocabulary());
        for (const QString &relay : normallyClosedIn(relays ? *relays : ChannelList()))
            sentences.append(
                Text::tr("Controller \"%1\" cannot have %2: that relay is wired normally "
                         "closed, so every failure would start its load.")
                    .arg(controller.name, relay));
    }
    return sentences;
}

QStringList Workspace::unknownSettings() const
{
    QStringList warnings;
    for (qsizetype place = 0; place < config().boards.size(); ++place) {
        const BoardConfig &board = config().boards[place].config;
        for (const QString &key : board.settings.keys()) {
            if (const QStringList known = Declarations::of(*BoardKind::of(board)).settings.keys();
                !known.contains(key))
                warnings.append(unknownKeyWarning(
                    placeOfBoard(place, Source::File) + u".settings"_s, key, known));
        }
    }
    return warnings;
}

} // namespace relaydeck
