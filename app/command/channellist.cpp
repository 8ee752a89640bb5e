#include "app/command/channellist.h"

#include "app/device/names.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr qsizetype longestList = 0x10000;
/// The limit for a board's name plus a channel's, with room for spaces and combining accents.
constexpr qsizetype longestItem = qsizetype(8) * longestName;
constexpr qsizetype mostPartialReadings = 64;

QString nounFor(ChannelKind kind)
{
    if (kind == ChannelKind::Relay || kind == ChannelKind::Input)
        return kind == ChannelKind::Relay ? Text::tr("relay") : Text::tr("input");
    return kind == ChannelKind::AnalogOutput ? Text::tr("analog output") : Text::tr("analog input");
}

class ListReader
{
public:
    enum class Names { Known, Ignored };

    ListReader(const Vocabulary &vocabulary, ChannelKind kind, Names names = Names::Known)
        : m_catalog(vocabulary.catalog),
          m_firstBoard(m_catalog.findId(vocabulary.board)),
          m_kind(kind),
          m_names(names)
    {
    }

    /// The reading with the shortest first item comes first.
    Readings<ChannelList> read(const Phrase &phrase)
    {
        if (m_catalog.boards().isEmpty())
            return m_catalog.defaultBoard(std::nullopt).error();
        if (phrase.size() > longestList)
            return Error::badInput(
                Text::tr("That list is too long: the limit is %1 characters.").arg(longestList));
        // An item runs from after one cut to another. partials[i] has read all before cuts[i].
        QList<qsizetype> cuts{-1};
        for (qsizetype at = 0; at <= phrase.size(); ++at) {
            if (at == phrase.size() || phrase.text()[at] == u',')
                cuts.append(at);
        }
        QList<QList<Partial>> partials(cuts.size());
        partials.first().append({.board = m_firstBoard});
        const qsizetype mostSegments = 2 * m_catalog.mostCommasInAName() + 1;
        for (qsizetype from = 0; from + 1 < cuts.size(); ++from) {
            if (partials[from].size() > mostPartialReadings)
                return Error::badInput(Text::tr("This is ambiguous: give the channels by number."));
            for (Partial before : std::exchange(partials[from], {})) {
                if (phrase.isQuotedAt(cuts[from]))
                    before.fit = std::max(before.fit, QuoteFit::SplitsAQuotation);
                // Longest first, so that the failure which is kept is that of the shortest item.
                for (qsizetype to = std::min(from + mostSegments, cuts.size() - 1); to > from; --to)
                    readItem(phrase.trimmedPart(cuts[from] + 1, cuts[to]), before, partials[to]);
            }
        }
        Readings<ChannelList> readings = m_failure;
        QList<Partial> &whole = partials.last();
        std::ranges::stable_sort(whole, std::greater(), &Partial::itemCount);
        for (const Partial &partial : std::as_const(whole))
            readings.add({partial.list, partial.fit, partial.objection});
        return readings;
    }

private:
    /// One way to read the items so far.
    struct Partial {
        ChannelList list{};
        std::optional<int> board{};
        QuoteFit fit = QuoteFit::Exact;
        std::optional<Error> objection{};
        int itemCount = 0;
    };

    void readItem(const Phrase &item, const Partial &before, QList<Partial> &after)
    {
        readChannel(item, before, after);
        for (qsizetype slash = 0; slash < item.size() && item.size() <= longestItem; ++slash) {
            if (item.text()[slash] != u'/')
                continue;
            const Phrase boardName = item.trimmedPart(0, slash);
            Partial onBoard = before;
            onBoard.board = m_catalog.findBoard(boardName.text());
            onBoard.fit =
                std::max({before.fit, fitOf(boardName),
                          item.isQuotedAt(slash) ? QuoteFit::SplitsAQuotation : QuoteFit::Exact});
            if (onBoard.board)
                readChannel(item.trimmedPart(slash + 1, item.size()), onBoard, after);
        }
    }

    void readChannel(const Phrase &item, Partial before, QList<Partial> &after)
    {
        before.fit = std::max(before.fit, fitOf(item));
        QList<Catalog::Place> named = m_names == Names::Known
                                          ? m_catalog.findChannels(m_kind, item.text())
                                          : QList<Catalog::Place>();
        named.removeIf([&before](Catalog::Place place) {
            return before.board && place.board != before.board;
        });
        if (!named.isEmpty()) {
            Partial next = before;
            if (named.size() > 1)
                next.objection = objectionToTwins(item.text(), named);
            append(next, named.first().board, RelayMask::only(named.first().index), after);
        }

        static const QRegularExpression numbers(uR"(^(?:(\d+)(?:\s*[-–]\s*(\d+))?|(all)|none)$)"_s,
                                                QRegularExpression::CaseInsensitiveOption);
        const auto match = numbers.match(item.text().simplified());
        if (!match.hasMatch()) {
            m_failure = Error::badInput(
                Text::tr(
                    "There is no %1 \"%2\": give numbers as in 3, 1,3 or 1-4, or all, or a name.")
                    .arg(nounFor(m_kind), item.text().left(longestName)));
            return;
        }
        const Result<int> board = m_catalog.defaultBoard(before.board);
        const Result<RelayMask> channels =
            board ? maskOf(match, m_catalog.boards()[*board]) : board.error();
        if (channels)
            append(before, *board, *channels, after);
        else
            m_failure = channels.error();
    }

    static QuoteFit fitOf(const Phrase &name)
    {
        return name.crossesQuotes() ? QuoteFit::CrossesAQuotation : QuoteFit::Exact;
    }

    Error objectionToTwins(const QString &name, const QList<Catalog::Place> &twins) const
    {
        if (twins[0].board != twins[1].board)
            return Error::badInput(Text::tr("Several boards have \"%1\": say which, as in %2/%1.")
                                       .arg(name, m_catalog.boards()[twins[0].board].name));
        return Error::badInput(Text::tr("Numbers %1 and %2 are both named \"%3\": give the number.")
                                   .arg(numberOf(twins[0].index))
                                   .arg(numberOf(twins[1].index))
                                   .arg(name));
    }

    Result<RelayMask> maskOf(const QRegularExpressionMatch &match,
                             const Catalog::BoardNames &board) const
    {
        const int count = board.count(m_kind);
        if (!match.hasCaptured(1))
            return RelayMask::first(match.hasCaptured(3) ? count : 0);
        const QString first = match.captured(1);
        const QString last = match.captured(match.lastCapturedIndex());
        for (const QString &number : {first, last}) {
            if (number.toInt() < 1 || number.toInt() > count)
                return Error::badInput(
                    Text::tr("There is no %1 %2: %3 has %4.")
                        .arg(nounFor(m_kind), number.left(longestName), board.name,
                             count == 0 ? Text::tr("none") : Text::tr("1 to %1").arg(count)));
        }
        if (first.toInt() > last.toInt())
            return Error::badInput(
                Text::tr("The range %1-%2 runs backwards: write %2-%1.").arg(first, last));
        return RelayMask::first(last.toInt()) - RelayMask::first(first.toInt() - 1);
    }

    void append(Partial partial, int board, RelayMask channels, QList<Partial> &partials) const
    {
        const QString &id = m_catalog.boards()[board].id;
        const auto known = std::ranges::find(partial.list, id, &BoardChannels::board);
        if (known == partial.list.end())
            partial.list.append({id, channels});
        else
            known->channels |= channels;
        ++partial.itemCount;
        if (std::ranges::none_of(partials, [&partial](const Partial &other) {
                return other.board == partial.board && other.list == partial.list
                       && other.fit <= partial.fit && other.objection == partial.objection;
            }))
            partials.append(partial);
    }

    const Catalog &m_catalog;
    std::optional<int> m_firstBoard;
    ChannelKind m_kind;
    Names m_names;
    /// The error of the last item that failed.
    Error m_failure = Error::badInput({});
};

/// Reads quotation marks as quoting first and, if that fails, as characters of a name.
Readings<ChannelList> readEitherWay(ListReader reader, const QString &text, const Phrase &literal)
{
    if (const std::optional<Phrase> phrase = Phrase::withoutQuotes(text)) {
        if (Readings<ChannelList> readings = reader.read(*phrase); !readings.isEmpty())
            return readings;
    }
    return reader.read(literal);
}

} // namespace

Result<QString> Vocabulary::defaultBoard() const
{
    const Result<int> place = catalog.defaultBoard(catalog.findId(board));
    return place ? Result(catalog.boards()[*place].id) : place.error();
}

Readings<ChannelList> readChannels(const Phrase &phrase, ChannelKind kind,
                                   const Vocabulary &vocabulary)
{
    return ListReader(vocabulary, kind).read(phrase);
}

Readings<ChannelList> readChannels(const QString &text, ChannelKind kind,
                                   const Vocabulary &vocabulary)
{
    return readEitherWay(ListReader(vocabulary, kind), text, Phrase(text));
}

Result<ChannelList> onlyList(const Readings<ChannelList> &readings, ChannelKind kind,
                             const Vocabulary &vocabulary)
{
    return readings.only(
        [&](const ChannelList &list) { return printChannels(list, kind, vocabulary); });
}

std::optional<int> singleIndexOf(const ChannelList &list)
{
    if (list.size() != 1 || list.first().channels.count() != 1)
        return std::nullopt;
    return list.first().channels.indices().constFirst();
}

Result<ChannelList> parseStoredRelays(const QString &text, const Vocabulary &vocabulary)
{
    Readings<ChannelList> readings = readEitherWay(
        ListReader(vocabulary, ChannelKind::Relay, ListReader::Names::Ignored), text, Phrase(text));
    if (readings.isEmpty())
        readings =
            readEitherWay(ListReader(vocabulary, ChannelKind::Relay), text, Phrase::quoted(text));
    if (readings.isEmpty())
        return *readings.failure();
    const auto &first = readings.all().first();
    return first.objection ? Result<ChannelList>(*first.objection) : first.value;
}

QString storedTextOf(const ChannelList &relays, const Catalog &catalog)
{
    QStringList parts;
    for (const BoardChannels &part : relays)
        parts.append(Vocabulary{catalog}.nameOfBoard(part.board) + u'/' + part.channels.toText());
    const Result<ChannelList> again = parseStoredRelays(parts.join(u", "), {catalog});
    return again && *again == relays
               ? parts.join(u", ")
               : spell(relays, ChannelKind::Relay, {catalog}, Spelling::QuotedNumbers);
}

QString spell(const ChannelList &list, ChannelKind kind, const Vocabulary &vocabulary,
              Spelling spelling)
{
    const Catalog &catalog = vocabulary.catalog;
    const bool quotesAll = spelling == Spelling::QuotedNames || spelling == Spelling::QuotedNumbers;
    const auto word = quotesAll ? inQuotes : asWord;
    const Result<QString> implied = vocabulary.defaultBoard();
    QStringList parts;
    for (const BoardChannels &part : list) {
        const int board = *catalog.findId(part.board);
        QStringList items;
        for (const int index : part.channels.indices()) {
            const QString name = catalog.boards()[board].channels[kind][index].name;
            const bool byName = (spelling == Spelling::Names || spelling == Spelling::QuotedNames)
                                && checkNewName(name);
            items.append(word(byName ? name : QString::number(numberOf(index))));
        }
        const bool namesBoard =
            !parts.isEmpty() || vocabulary.alwaysNamesBoard || !implied || *implied != part.board;
        parts.append((namesBoard ? word(catalog.boards()[board].name) + u'/' : QString())
                     + (items.isEmpty() ? word(u"none"_s) : items.join(u',')));
    }
    return parts.join(u',');
}

QString printChannels(const ChannelList &list, ChannelKind kind, const Vocabulary &vocabulary,
                      Spelling first)
{
    QString text;
    for (const Spelling spelling : spellings) {
        if (spelling < first)
            continue;
        text = spell(list, kind, vocabulary, spelling);
        if (readChannels(text, kind, vocabulary).isOnly(list))
            break;
    }
    return text;
}

} // namespace relaydeck
