#pragma once

#include "ui/panel/panelcontext.h"

namespace relaydeck {

class Label;

/// Why a relay is as it is, and when its timer will switch it: "Rule Refill, 12:03   off at 12:08".
/// A click on the reason leads to the rule, or else to the relay's events.
class ReasonLine final : public QWidget
{
    Q_OBJECT

public:
    ReasonLine(PanelContext &context, const BoardAccess &board, int index);

    /// Both parts, for a tooltip or a screen reader.
    QString text() const;
    /// The name of the rule that last switched the relay, if that rule still exists.
    QString rule() const;

    /// If set, the line says for some seconds that the user's command has failed.
    void showFailure(bool hasFailed);
    bool showsFailure() const { return m_failure.isActive(); }

signals:
    void changed();

protected:
    void mousePressEvent(QMouseEvent *event) override;

private:
    void refresh();

    PanelContext &m_context;
    BoardAccess m_board;
    int m_index;
    Label *m_reason;
    Label *m_end;
    Timer m_midnight;
    Timer m_failure;
};

} // namespace relaydeck
