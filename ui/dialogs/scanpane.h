#pragma once

#include "app/boards/scan.h"

#include "app/backend/backend.h"
#include <QWidget>

class QComboBox;
class QPushButton;

namespace relaydeck {

class Label;

/// Scans a port for addresses, with progress and Cancel, and lists what it finds. Its size stays
/// the same.
class ScanPane final : public QWidget
{
    Q_OBJECT

public:
    ScanPane(Backend &backend, std::function<BoardConfig()> config);
    ~ScanPane() override;

    /// Cancels any scan, and clears the results.
    void reset();

signals:
    /// The connection options of the finding that is selected.
    void chosen(const QMap<QString, QString> &options);

private:
    void cancel();
    void prepare();
    void showProgress(RequestId request, const Progress &progress);
    void start();
    void showEnd(const Outcome &outcome);

    Backend &m_backend;
    std::function<BoardConfig()> m_config;
    QPushButton *m_button;
    QComboBox *m_list;
    Label *m_status;
    QList<ScanFinding> m_findings;
    /// The request of the running scan.
    std::optional<RequestId> m_request;
};

} // namespace relaydeck
