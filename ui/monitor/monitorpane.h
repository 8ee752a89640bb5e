#pragma once

#include "app/core/result.h"

#include <QWidget>

class QToolButton;

namespace relaydeck {

/// One tab of the monitor. Its tools are shown beside the tabs while it is in front.
class MonitorPane : public QWidget
{
    Q_OBJECT

public:
    MonitorPane();

    QWidget &tools() const { return *m_tools; }
    void addTool(QWidget *tool);
    void setVisible(bool isVisible) override;

signals:
    void noted(const QString &text);
    void failed(const QString &message);

protected:
    /// Makes the costly widgets, before the pane is first shown: most are not seen at the start.
    virtual void build() {}
    void ensureBuilt();
    /// Emits `noted()` with the outcome's note, or `failed()` with its error.
    void tell(const Outcome &outcome);
    QToolButton *addButton(const QString &text, const std::function<void()> &action);
    QToolButton *addToggle(const QString &text, const std::function<void(bool)> &action);
    void addPauseButton(const std::function<void(bool)> &action);

private:
    QWidget *m_tools;
    bool m_isBuilt = false;
};

} // namespace relaydeck
