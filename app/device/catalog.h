#pragma once

#include "app/core/result.h"
#include "app/device/channel.h"

#include <QHash>
#include <QMap>

namespace relaydeck {

/// The names of all boards and channels as plain values, indexed for the command language. Boards
/// are identified by their index in `boards()`.
class Catalog
{
public:
    struct Channel {
        QString name{};
        Scale scale{};

        bool operator==(const Channel &) const = default;
    };
    struct BoardNames {
        QString name{};
        QMap<ChannelKind, QList<Channel>> channels{};
        /// The id by which parsed commands refer to the board. Defaults to the name.
        QString id = name;

        bool operator==(const BoardNames &) const = default;
        int count(ChannelKind kind) const { return static_cast<int>(channels.value(kind).size()); }
        Range rangeOf(ChannelId id) const
        {
            return channels.value(id.kind).value(id.index).scale.terminal;
        }
    };
    struct Place {
        int board = 0;
        int index = 0;
    };

    explicit Catalog(QList<BoardNames> boards = {});

    const QList<BoardNames> &boards() const { return m_boards; }
    std::optional<int> findBoard(const QString &name) const;
    std::optional<int> findId(const QString &id) const;
    /// As `findBoard()`, but fails with an error that lists the boards.
    Result<int> boardNamed(const QString &name) const;
    /// The board that a command means when it names none: the given one, else the only one.
    Result<int> defaultBoard(std::optional<int> given) const;
    /// Every channel of this kind and name, in the order of the boards.
    QList<Place> findChannels(ChannelKind kind, const QString &name) const;

    qsizetype mostCommasInAName() const { return m_mostCommas; }
    bool hasNameWithHashSign() const { return m_hasHashSign; }

private:
    void noteName(const QString &name);

    QList<BoardNames> m_boards;
    QHash<QString, QList<int>> m_boardsByKey;
    QHash<QString, int> m_boardsById;
    QHash<std::pair<int, QString>, QList<Place>> m_channelsByKey;
    qsizetype m_mostCommas = 0;
    bool m_hasHashSign = false;
};

} // namespace relaydeck
