#pragma once

#include "app/core/future.h"
#include "app/device/traffic.h"

namespace relaydeck {

/// Writes frames to a capture, on a worker. It stops at the first failure: when the disk is full,
/// or the file has grown as large as can be read back.
class CaptureRecorder : public QObject
{
    Q_OBJECT

public:
    explicit CaptureRecorder(const QString &path);
    /// Frames that are still buffered get written.
    ~CaptureRecorder() override { flush(); }

    void record(const Traffic &traffic);
    /// Finishes when all that was recorded so far is in the file.
    Reply flush();

signals:
    void failed(const relaydeck::Error &error);

private:
    void fail(const Error &error);

    struct File;
    QString m_path;
    /// Touched only on the worker.
    std::shared_ptr<File> m_file;
    QByteArray m_unwritten;
    qint64 m_size = 0;
    int m_runningWrites = 0;
    bool m_hasHeader = false;
    bool m_hasFailed = false;
};

} // namespace relaydeck
