#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

class Label;

/// What can be done to the selected relays together.
class SelectionBar final : public QWidget
{
    Q_OBJECT

public:
    explicit SelectionBar(PanelContext &context);

private:
    void give(const Command &command, const ChannelList &relays);
    void pulse();
    void pin();
    bool areAllHidden() const;
    void toggleHidden();

    PanelContext &m_context;
    Label *m_count;
    QPushButton *m_hide = nullptr;
    Millis m_pulseLength = 1s;
};

} // namespace relaydeck
