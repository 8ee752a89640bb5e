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

signals:

    void noted(const QString &text);

    void failed(const QString &message);

protected:
    /// Emits `noted()` with the outcome's note, or `failed()` with its error.
    void tell(const Outcome &outcome);
    QToolButton *addButton(const QString &text, const std::function<void()> &action);
    QToolButton *addToggle(const QString &text, const std::function<void(bool)> &action);
    void addPauseButton(const std::function<void(bool)> &action);

private:
    QWidget *m_tools;
};

} // namespace relaydeck
