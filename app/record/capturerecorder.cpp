#include "app/record/capturerecorder.h"

#include "app/core/background.h"
#include "app/record/capture.h"

#include <QFile>

namespace relaydeck {

struct CaptureRecorder::File {
    Outcome append(const QString &path, const QByteArray &bytes)
    {
        const bool isOpen =
            file ? file->isOpen()
                 : file.emplace(path).open(QIODevice::WriteOnly | QIODevice::Unbuffered);
        if (isOpen && file->write(bytes) == bytes.size())
            return Done();
        return Error::badInput(tr("Cannot write %1: %2.").arg(path, file->errorString()));
    }

    std::optional<QFile> file;
};

CaptureRecorder::CaptureRecorder(const QString &path)
    : m_path(path), m_file(std::make_shared<File>())
{
    flush();
}

void CaptureRecorder::record(const Traffic &traffic)
{
    QString text = captureLineOf(traffic) + u'\n';
    // A capture of CAN alone gets no header, so that every tool of can-utils takes it.
    if (traffic.type->medium != Medium::Can && !std::exchange(m_hasHeader, true))
        text.prepend(captureHeaderLine() + u'\n');
    const QByteArray bytes = text.toUtf8();
    m_size += bytes.size();
    if (m_size > captureSizeLimit)
        return fail(Error::badInput(tr("%1 has reached %2 MiB, the limit of a capture.")
                                        .arg(m_path)
                                        .arg(captureSizeLimit >> 20U)));
    if (m_hasFailed)
        return;
    m_unwritten += bytes;
    if (m_runningWrites == 0)
        flush();
}

Reply CaptureRecorder::flush()
{
    // Not the shared worker, since a capture may go to a pipe that nobody reads.
    static auto *worker = new Worker(QCoreApplication::instance());
    ++m_runningWrites;
    const Reply written = inBackground<Outcome>(
        std::bind_front(&File::append, m_file, m_path, std::exchange(m_unwritten, {})), *worker);
    written.then(this, [this](const Outcome &outcome) {
        if (--m_runningWrites == 0 && outcome && !m_unwritten.isEmpty())
            flush();
        if (!outcome)
            fail(outcome.error());
    });
    return written;
}

void CaptureRecorder::fail(const Error &error)
{
    if (!std::exchange(m_hasFailed, true))
        emit failed(error);
}

} // namespace relaydeck
