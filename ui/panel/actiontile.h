#pragma once

#include "ui/panel/tile.h"

class QPushButton;

namespace relaydeck {

class Label;

/// A scene or a sequence on a page, with the button that applies it, or runs and stops
/// it.
class ActionTile final : public Tile
{
    Q_OBJECT

public:
    ActionTile(PanelContext &context, const PageItem &subject, const QString &name);

    QString title() const override { return m_name; }

private:
    /// The run of this sequence, whoever has started it.
    std::optional<ActivityInfo> run() const;
    void refresh();

    QString m_name;
    QPushButton *m_button;
    Label *m_state;
};

/// Applies the scene, or runs the sequence.
void startAction(PanelContext &context, const PageItem &subject);

} // namespace relaydeck
