#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/theme.h"

#include <QWidget>

namespace relaydeck {

/// A board's name, type, port, firmware and link state, on one line.
class BoardHeader final : public QWidget
{
    Q_OBJECT

public:
    explicit BoardHeader(const BoardAccess &board);

    /// Puts a widget at the end of the line.
    void append(QWidget *widget);
};

Tone toneOf(LinkState link);

} // namespace relaydeck
