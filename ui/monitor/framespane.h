#pragma once

#include "app/device/event.h"
#include "app/record/capture.h"
#include "app/record/capturerecorder.h"
#include "ui/monitor/framemodel.h"
#include "ui/monitor/monitorpane.h"

class QComboBox;

namespace relaydeck {

class Backend;
class FrameInspector;
class LogView;

/// The traffic on every line, or that of a capture, beside an inspector.
class FramesPane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit FramesPane(Backend &backend);

    /// Records the line that is chosen, or all.
    void recordTo(const QString &path);
    void openCapture(const QString &path);
    /// Selects the board's last frame before the event. False if that frame is no longer kept.
    bool showFramesOf(const Event &event);

protected:
    void build() override;
    void showEvent(QShowEvent * /*event*/) override { askForFrames(); }
    void hideEvent(QHideEvent * /*event*/) override { askForFrames(); }

private:
    void askForFrames();
    void receive(const Traffic &traffic);
    void listLine(const Traffic &traffic);
    void stopRecording(const Outcome &cause);
    void showLive();

    Backend &m_backend;
    FrameModel *m_model;
    LogView *m_view = nullptr;
    FrameInspector *m_inspector = nullptr;
    QComboBox *m_line;
    QToolButton *m_record = nullptr;
    QToolButton *m_open = nullptr;
    QList<std::pair<QString, const BoardType *>> m_listed;
    CaptureRecorder *m_recorder = nullptr;
    QString m_recordedLine;
};

} // namespace relaydeck
