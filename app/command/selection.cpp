#include "app/command/selection.h"

#include "app/boards/deck.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

class Selector
{
public:
    Selector(const Deck &deck, ChannelKind kind) : m_deck(deck), m_kind(kind) {}

    Result<BoardRelays> selectItem(const QString &item, Device *scope) const
    {
        static const QRegularExpression numbers(uR"(^(\d+)(?: ?[-–] ?(\d+))?$)"_s);
        const auto match = numbers.match(item);
        const QString word = item.toLower();
        if (!match.hasMatch() && word != u"all" && word != u"none")
            return selectName(item, scope);
        const Result<Device *> device = defaultBoard(m_deck, scope);
        if (!device)
            return device.error();
        if (match.hasMatch())
            return selectNumbers(match.captured(1), match.captured(match.lastCapturedIndex()),
                                 *device);
        return BoardRelays{*device,
                           RelayMask::first(word == u"all" ? (*device)->state().count(m_kind) : 0)};
    }

    /// Takes a leading "Board/" off the item, unless the whole of it is a channel's name.
    Device *takeBoard(QString &item) const
    {
        if (!named(item, m_deck.devices()).isEmpty())
            return nullptr;
        for (qsizetype slash = item.indexOf(u'/'); slash >= 0;
             slash = item.indexOf(u'/', slash + 1)) {
            if (Device *device = m_deck.find(item.left(slash))) {
                item = item.mid(slash + 1).trimmed();
                return device;
            }
        }
        return nullptr;
    }

private:
    QString noun() const
    {
        if (m_kind == ChannelKind::Relay || m_kind == ChannelKind::Input)
            return m_kind == ChannelKind::Relay ? Text::tr("relay") : Text::tr("input");
        return m_kind == ChannelKind::AnalogOutput ? Text::tr("analog output")
                                                   : Text::tr("analog input");
    }

    QList<BoardRelays> named(const QString &name, const QList<Device *> &devices) const
    {
        const QString wanted = name.simplified();
        QList<BoardRelays> found;
        for (Device *device : devices) {
            const RelayMask matching =
                device->state().channelsWhere(m_kind, [&wanted](const Channel &channel) {
                    return channel.name.compare(wanted, Qt::CaseInsensitive) == 0;
                });
            if (matching.any())
                found.append({device, matching});
        }
        return found;
    }

    Result<BoardRelays> selectName(const QString &name, Device *scope) const
    {
        const QList<BoardRelays> found = named(name, scope ? QList{scope} : m_deck.devices());
        if (found.size() == 1)
            return found.first();
        if (found.size() > 1)
            return Error::badInput(Text::tr("Several boards have \"%1\": say which, as in %2/%1.")
                                       .arg(name, found.first().device->name()));
        constexpr qsizetype shown = 60;
        return Error::badInput(
            Text::tr("There is no %1 \"%2\": give numbers as in 3, 1,3 or 1-4, or all, or a name.")
                .arg(noun(), name.left(shown)));
    }

    Result<BoardRelays> selectNumbers(const QString &first, const QString &last,
                                      Device *device) const
    {
        const int count = device->state().count(m_kind);
        for (const QString &number : {first, last}) {
            if (number.toInt() < 1 || number.toInt() > count)
                return Error::badInput(
                    Text::tr("There is no %1 %2: %3 has %4.")
                        .arg(noun(), number, device->name(),
                             count == 0 ? Text::tr("none") : Text::tr("1 to %1").arg(count)));
        }
        if (first.toInt() > last.toInt())
            return Error::badInput(
                Text::tr("The range %1-%2 runs backwards: write %2-%1.").arg(first, last));
        return BoardRelays{device,
                           RelayMask::first(last.toInt()) - RelayMask::first(first.toInt() - 1)};
    }

    const Deck &m_deck;
    ChannelKind m_kind;
};

} // namespace

const Channel &BoardChannel::channel() const
{
    return device->state().channel(id);
}

Result<BoardChannel> selectOne(const QString &text, const Deck &deck, Device *scope,
                               ChannelKind kind)
{
    const Result<QList<BoardRelays>> selection = selectRelays(text, deck, scope, kind);
    if (!selection)
        return selection.error();
    if (selection->size() != 1 || selection->first().relays.count() != 1)
        return Error::badInput(Text::tr("\"%1\" must name exactly one channel.").arg(text));
    return BoardChannel{selection->first().device,
                        {kind, selection->first().relays.indices().constFirst()}};
}

Result<Device *> defaultBoard(const Deck &deck, Device *scope)
{
    const QList<Device *> devices = deck.devices();
    if (scope || devices.size() == 1)
        return scope ? scope : devices.first();
    if (devices.isEmpty())
        return Error::badInput(Text::tr("No board is named: give --type and --port."));
    return Error::badInput(
        Text::tr("There are several boards: say which, as in %1/3, or with --board.")
            .arg(devices.first()->name()));
}

Result<QList<BoardRelays>> selectRelays(const QString &text, const Deck &deck, Device *scope,
                                        ChannelKind kind)
{
    const Selector selector(deck, kind);
    // A name may have a comma in it, so the whole text is tried as one item first.
    QString whole = text.simplified();
    Device *wholeBoard = selector.takeBoard(whole);
    if (const Result<BoardRelays> single =
            selector.selectItem(whole, wholeBoard ? wholeBoard : scope))
        return QList{*single};

    QList<BoardRelays> selection;
    for (QString item : text.simplified().split(u',')) {
        item = item.trimmed();
        if (Device *named = selector.takeBoard(item))
            scope = named;
        const Result<BoardRelays> found = selector.selectItem(item, scope);
        if (!found)
            return found.error();
        const auto known =
            std::find_if(selection.begin(), selection.end(),
                         [&](const BoardRelays &other) { return other.device == found->device; });
        if (known == selection.end())
            selection.append(*found);
        else
            known->relays |= found->relays;
    }
    return selection;
}

} // namespace relaydeck
