#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

/// A board's name and link state, and the line that has its type, port and firmware, or its
/// trouble.
class BoardHeader final : public QWidget
{
    Q_OBJECT

public:
    /// The end widget goes to the right of the name. A tall header has the line below both.
    BoardHeader(PanelContext &context, const BoardAccess &board, QWidget *end, bool isTall);
};

Tone toneOf(LinkState link);

} // namespace relaydeck
