#pragma once

// The one grammar for channels:
//
//     list = item {"," item}
//     item = [BOARD "/"] (NUMBER | NUMBER "-" NUMBER | "all" | "none" | NAME)
//
// A board named in a list also holds for the items after it. Names may contain commas, slashes and
// digits, so every way to cut the text is tried.

#include "app/command/phrase.h"
#include "app/command/readings.h"
#include "app/device/catalog.h"
#include "protocols/common/relaymask.h"

namespace relaydeck {

struct BoardChannels {
    /// The board's id, so that a parsed command survives a rename.
    QString board{};
    RelayMask channels{};

    bool operator==(const BoardChannels &) const = default;
};

/// Channels of one kind, with each board once.
using ChannelList = QList<BoardChannels>;

struct SceneName {
    QString name{};
    QString id = name;

    bool operator==(const SceneName &) const = default;
};

/// What the names in a typed text can refer to. It must not outlive its catalog.
struct Vocabulary {
    const Catalog &catalog;
    /// The id of the default board, for channels given without one; may be empty.
    QString board{};
    QList<SceneName> scenes{};
    /// For printing: name the board even where it is the only one.
    bool alwaysNamesBoard = false;
    /// They have a name and an id as scenes do.
    QList<SceneName> blinds{};

    /// The id of the board that a command means when it names none.
    Result<QString> defaultBoard() const;
    QString nameOfBoard(const QString &id) const
    {
        return catalog.boards()[*catalog.findId(id)].name;
    }
};

Readings<ChannelList> readChannels(const Phrase &phrase, ChannelKind kind,
                                   const Vocabulary &vocabulary);
/// For text that stands outside a script, where a quotation mark may also be part of a name.
Readings<ChannelList> readChannels(const QString &text, ChannelKind kind,
                                   const Vocabulary &vocabulary);
/// The only reading, or an error if there is none or the text is ambiguous.
Result<ChannelList> onlyList(const Readings<ChannelList> &readings, ChannelKind kind,
                             const Vocabulary &vocabulary);
/// The index, if the list has exactly one channel.
std::optional<int> singleIndexOf(const ChannelList &list);

/// Parses the stored relays of an interlock or a scene. Numbers are tried before names, so a name
/// given later cannot change what a stored list means, or make it ambiguous.
Result<ChannelList> parseStoredRelays(const QString &text, const Vocabulary &vocabulary);
/// "Bench/3, 4, Garden/1"
QString storedTextOf(const ChannelList &relays, const Catalog &catalog);

/// From the most readable to the one that is never ambiguous.
enum class Spelling { Names, QuotedNames, Numbers, QuotedNumbers };
inline constexpr std::array spellings{Spelling::Names, Spelling::QuotedNames, Spelling::Numbers,
                                      Spelling::QuotedNumbers};

QString spell(const ChannelList &list, ChannelKind kind, const Vocabulary &vocabulary,
              Spelling spelling);
/// In the first spelling that reads back as this list and no other.
QString printChannels(const ChannelList &list, ChannelKind kind, const Vocabulary &vocabulary,
                      Spelling first = Spelling::Names);

} // namespace relaydeck
