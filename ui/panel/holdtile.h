#pragma once

#include "ui/panel/channeltile.h"

namespace relaydeck {

class HoldButton;
class Label;

/// A relay that is on only while its button is pressed.
class HoldTile final : public ChannelTile
{
    Q_OBJECT

public:
    HoldTile(PanelContext &context, const BoardAccess &board, const TileSpec &spec);
    ~HoldTile() override;

private:
    void setHeld(bool isHeld);
    void refresh();

    HoldButton *m_button;
    Label *m_line;
    std::optional<RequestId> m_request;
};

} // namespace relaydeck
