#pragma once

#include <QSplitter>

namespace relaydeck {

class Monitor;

/// The pages above the monitor. The monitor keeps its share of the height, at first a quarter.
class MonitorSplitter final : public QSplitter
{
    Q_OBJECT

public:
    MonitorSplitter(QWidget *pages, Monitor *monitor);

    /// These two are the user's choice, which is remembered.
    int percent() const { return m_percent; }
    bool isFolded() const { return m_isFolded; }
    void toggleFolded();
    /// For a page that is full of editors: in a low window the monitor folds meanwhile.
    void setPageNeedsRoom(bool needsRoom);

protected:
    void resizeEvent(QResizeEvent *event) override;

private:
    void setFolded(bool folded);
    void arrange();

    Monitor *m_monitor;
    int m_percent;
    bool m_isFolded;
    bool m_pageNeedsRoom = false;
    /// Set by `Monitor::roomRequested()`, until the user changes the page or moves the splitter.
    bool m_isEnlarged = false;
};

} // namespace relaydeck
