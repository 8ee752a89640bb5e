#include "app/command/selection.h"

#include "app/boards/deck.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

QList<BoardRelays> relaysNamed(const QString &name, const QList<Device *> &devices)
{
    QList<BoardRelays> found;
    for (Device *device : devices) {
        const RelayMask relays = device->state().relaysWhere([&name](const Channel &relay) {
            return relay.name.compare(name.simplified(), Qt::CaseInsensitive) == 0;
        });
        if (relays.any())
            found.append({device, relays});
    }
    return found;
}

Result<BoardRelays> selectNumbers(const QString &first, const QString &last, Device *device)
{
    const int count = device->state().count(ChannelKind::Relay);
    for (const QString &number : {first, last}) {
        if (number.toInt() < 1 || number.toInt() > count) {
            return Error::badInput(Text::tr("There is no relay %1: %2 has relays 1 to %3.")
                                       .arg(number, device->name(), QString::number(count)));
        }
    }
    if (first.toInt() > last.toInt())
        return Error::badInput(
            Text::tr("The range %1-%2 runs backwards: write %2-%1.").arg(first, last));
    return BoardRelays{device,
                       RelayMask::first(last.toInt()) - RelayMask::first(first.toInt() - 1)};
}

Result<BoardRelays> selectItem(const QString &item, const Deck &deck, Device *scope)
{
    static const QRegularExpression numbers(uR"(^(\d+)(?: ?[-–] ?(\d+))?$)"_s);
    const auto match = numbers.match(item);
    const QString word = item.toLower();
    if (match.hasMatch() || word == u"all" || word == u"none") {
        const Result<Device *> device = defaultBoard(deck, scope);
        if (!device)
            return device.error();
        if (match.hasMatch())
            return selectNumbers(match.captured(1), match.captured(match.lastCapturedIndex()),
                                 *device);
        return BoardRelays{*device, word == u"all" ? (*device)->state().allRelays() : RelayMask()};
    }

    const QList<BoardRelays> named = relaysNamed(item, scope ? QList{scope} : deck.devices());
    if (named.size() == 1)
        return named.first();
    if (named.size() > 1) {
        return Error::badInput(
            Text::tr("Several boards have a relay \"%1\": say which, as in %2/%1.")
                .arg(item, named.first().device->name()));
    }
    constexpr qsizetype shown = 60;
    return Error::badInput(Text::tr("There is no relay \"%1\": give numbers as in 3, 1,3 or 1-4, "
                                    "or all, or a relay's name.")
                               .arg(item.left(shown)));
}

/// Takes a leading "Board/" off the item, unless the whole of it is a relay's name.
Device *takeBoard(QString &item, const Deck &deck)
{
    if (!relaysNamed(item, deck.devices()).isEmpty())
        return nullptr;
    for (qsizetype slash = item.indexOf(u'/'); slash >= 0; slash = item.indexOf(u'/', slash + 1)) {
        if (Device *device = deck.find(item.left(slash))) {
            item = item.mid(slash + 1).trimmed();
            return device;
        }
    }
    return nullptr;
}

} // namespace

Result<Device *> defaultBoard(const Deck &deck, Device *scope)
{
    const QList<Device *> devices = deck.devices();
    if (scope || devices.size() == 1)
        return scope ? scope : devices.first();
    if (devices.isEmpty())
        return Error::badInput(Text::tr("No board is named: give --type and --port."));
    return Error::badInput(
        Text::tr("There are several boards: say which, as in %1/3.").arg(devices.first()->name()));
}

Result<QList<BoardRelays>> selectRelays(const QString &text, const Deck &deck, Device *scope)
{
    // A name may have a comma in it, so the whole text is tried as one item first.
    QString whole = text.simplified();
    Device *wholeBoard = takeBoard(whole, deck);
    if (const Result<BoardRelays> single = selectItem(whole, deck, wholeBoard ? wholeBoard : scope))
        return QList{*single};

    QList<BoardRelays> selection;
    for (QString item : text.simplified().split(u',')) {
        item = item.trimmed();
        if (Device *named = takeBoard(item, deck))
            scope = named;
        const Result<BoardRelays> found = selectItem(item, deck, scope);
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
