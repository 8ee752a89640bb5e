#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/banner.h"

namespace relaydeck {

/// Shows while a board's relays can only be written whole and are not known, with the ways out.
class StartingStateBanner final : public Banner
{
    Q_OBJECT

public:
    explicit StartingStateBanner(const BoardAccess &board);
};

} // namespace relaydeck
