#pragma once

#include "app/device/channel.h"
#include "protocols/common/relaymask.h"

#include <QMap>

namespace relaydeck {

inline constexpr std::array outputKinds{ChannelKind::Relay, ChannelKind::AnalogOutput};

/// The relays, or the analog outputs, of one board.
struct Bank {
    QString board{};
    ChannelKind kind = ChannelKind::Relay;

    bool operator==(const Bank &) const = default;
    bool operator<(const Bank &other) const
    {
        return std::tie(board, kind) < std::tie(other.board, other.kind);
    }
};

/// A set of outputs on any boards. An analog output counts as on above 0.
using Outputs = QMap<Bank, RelayMask>;

inline Outputs &operator|=(Outputs &outputs, const Outputs &more)
{
    for (const auto &[bank, mask] : more.asKeyValueRange())
        outputs[bank] |= mask;
    return outputs;
}

/// A bank that is left empty is removed.
inline Outputs &operator-=(Outputs &outputs, const Outputs &less)
{
    for (const auto &[bank, mask] : less.asKeyValueRange()) {
        outputs[bank] -= mask;
        if (outputs[bank].none())
            outputs.remove(bank);
    }
    return outputs;
}

inline Outputs operator|(Outputs outputs, const Outputs &more)
{
    return outputs |= more;
}

inline Outputs operator-(Outputs outputs, const Outputs &less)
{
    return outputs -= less;
}

inline Outputs operator&(const Outputs &one, const Outputs &other)
{
    return one - (one - other);
}

} // namespace relaydeck
