#pragma once

#include "ui/panel/channeltile.h"

namespace relaydeck {

/// A digital input: its lamp or, while it counts, its frequency.
class InputTile final : public ChannelTile
{
    Q_OBJECT

public:
    InputTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec);

private:
    void addStateInWords(QWidget *led);
};

} // namespace relaydeck
