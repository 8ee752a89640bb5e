#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/banner.h"

namespace relaydeck {

/// Shows while a board's relays or analog outputs can only be written whole and are not known,
/// with the ways out.
class StartingStateBanner final : public Banner
{
    Q_OBJECT

public:
    StartingStateBanner(const BoardAccess &board, ChannelKind kind);
};

} // namespace relaydeck
