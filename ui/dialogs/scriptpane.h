#pragma once

#include "app/station/scriptrunner.h"

#include <QWidget>

class QCheckBox;
class QPlainTextEdit;
class QProgressBar;
class QPushButton;

namespace relaydeck {

class Label;

/// Edits, checks, runs and stops a script, and marks the line that runs or that is wrong.
class ScriptPane final : public QWidget
{
    Q_OBJECT

public:
    ScriptPane(Executor &executor, const Origin &origin);
    ~ScriptPane() override;

    void load(const Sequence &sequence);
    Sequence sequence(const QString &name) const;
    bool isRunning() const;

private:
    std::unique_ptr<ScriptRunner> makeRunner();
    void chooseFile();
    void check();
    void run();
    void showOutcome(const Outcome &outcome, const QString &success);
    void markLine(int number);
    void showRunning(bool running);

    Executor &m_executor;
    Origin m_origin;
    QPlainTextEdit *m_text;
    QCheckBox *m_offWhenStopped;
    Label *m_status;
    QProgressBar *m_progress;
    QPushButton *m_run;
    QPushButton *m_stop;
    std::unique_ptr<ScriptRunner> m_runner;
};

} // namespace relaydeck
