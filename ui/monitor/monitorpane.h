#pragma once

#include <QWidget>

class QHBoxLayout;
class QToolButton;

namespace relaydeck {

class AbstractLogModel;

/// One tab of the monitor. Its tools are shown beside the tabs while it is in front.
class MonitorPane : public QWidget
{
    Q_OBJECT

public:
    MonitorPane();

    QWidget &tools() const { return *m_tools; }

signals:
    /// For the status bar.
    void noted(const QString &text);
    /// For a banner, since the status bar is easily missed.
    void failed(const QString &message);

protected:
    void addTool(QWidget *tool);
    QToolButton *addButton(const QString &text, const std::function<void()> &action);
    QToolButton *addToggle(const QString &text, const std::function<void(bool)> &action);
    /// Says how many rows have fallen out of the model's ring.
    void addDroppedCount(const AbstractLogModel &model);

private:
    QWidget *m_tools;
    QHBoxLayout *m_toolRow;
};

} // namespace relaydeck
