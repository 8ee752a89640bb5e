#pragma once

#include "app/command/channellist.h"

#include <QObject>

namespace relaydeck {

/// The relays whose tiles are selected, to be switched together.
class RelaySelection final : public QObject
{
    Q_OBJECT

public:
    /// With each board once, so that a command on them is one frame where the board can.
    const ChannelList &relays() const { return m_relays; }
    int count() const;
    bool contains(const QString &board, int index) const;

    void toggle(const QString &board, int index);
    /// Adds those of the shown relays that lie between this one and the one toggled last.
    void extendTo(const QString &board, int index, RelayMask shown);
    void clear();

signals:
    void changed();

private:
    RelayMask &maskOf(const QString &board);

    ChannelList m_relays;
    std::pair<QString, int> m_anchor;
};

} // namespace relaydeck
