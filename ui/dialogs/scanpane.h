#pragma once

#include "app/boards/scan.h"

#include <QWidget>

class QListWidget;
class QProgressBar;
class QPushButton;

namespace relaydeck {

class Label;

/// Scans a port for addresses, with progress and Cancel, and lists what it finds.
class ScanPane final : public QWidget
{
    Q_OBJECT

public:
    ScanPane(BoardSet &boardSet, std::function<BoardConfig()> config);
    ~ScanPane() override;

    /// Cancels a scan, and forgets the last.
    void reset();

signals:
    /// The connection options of the finding that is selected.
    void chosen(const QMap<QString, QString> &options);

private:
    void prepare();
    void start();
    void showEnd(const Outcome &outcome);

    BoardSet &m_boardSet;
    std::function<BoardConfig()> m_config;
    QPushButton *m_button;
    QProgressBar *m_progress;
    QListWidget *m_list;
    Label *m_status;
    QList<Scan::Finding> m_findings;
    std::unique_ptr<Scan> m_scan;
};

} // namespace relaydeck
