#pragma once

#include "app/backend/backend.h"

#include <QWidget>

class QComboBox;
class QPlainTextEdit;
class QProgressBar;
class QPushButton;

namespace relaydeck {

class Label;

/// Edits, checks, runs and stops a script, and marks the line that runs. A script belongs to
/// the station, and goes on when the pane is closed.
class ScriptPane final : public QWidget
{
    Q_OBJECT

public:
    /// The request says on which board the text runs.
    ScriptPane(Backend &backend, request::RunScript request);

private:
    void chooseFile();
    void check();
    void run();
    void showOutcome(const Outcome &outcome, const QString &success);
    void showProgress();
    void markLine(int number);
    void showRunning(bool running);

    Backend &m_backend;
    request::RunScript m_script;
    QPlainTextEdit *m_text;
    QComboBox *m_whenCutShort;
    Label *m_status;
    QProgressBar *m_progress;
    QPushButton *m_run;
    QPushButton *m_stop;
    RequestId m_request = 0;
};

} // namespace relaydeck
