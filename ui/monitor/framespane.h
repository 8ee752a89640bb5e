#pragma once

#include "app/record/capture.h"
#include "ui/monitor/framemodel.h"
#include "ui/monitor/monitorpane.h"

class QComboBox;

namespace relaydeck {

class Executor;
class FrameInspector;

/// The traffic on every line, or that of a capture, beside an inspector.
class FramesPane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit FramesPane(Executor &executor);

    /// Records the line that is chosen, or all.
    void recordTo(const QString &path);
    void openCapture(const QString &path);

private:
    void receive(const Traffic &traffic);
    void listLine(const Traffic &traffic);
    void stopRecording(const Outcome &outcome);
    void showLive();

    FrameModel *m_model;
    FrameInspector *m_inspector;
    QComboBox *m_line;
    QToolButton *m_record;
    QToolButton *m_open;
    QList<std::pair<QString, const BoardType *>> m_listed;
    std::optional<CaptureWriter> m_writer;
    QString m_recordedLine;
};

} // namespace relaydeck
