#pragma once

#include "protocols/common/basics.h"

#include <QList>

#include <optional>

namespace relaydeck {

enum class Direction { ToBoard, FromBoard };

/// A run of bytes from a stream: a whole frame, or bytes that were thrown away.
struct Chunk {
    QByteArray bytes{};
    QString discardReason{};
    /// The sender's hardware version, if an earlier frame gave it and this frame's meaning depends
    /// on it.
    std::optional<int> hardwareVersion{};

    bool isFrame() const { return discardReason.isEmpty(); }
};

/// Cuts a byte stream into frames, however it was split on the way, and resynchronises after noise.
/// It buffers no more than one frame's worth of bytes.
class Framer
{
public:
    virtual ~Framer() = default;

    virtual QList<Chunk> feed(QByteArrayView bytes) = 0;
    /// Called with each request, for protocols that need it to tell an echo from a reply.
    virtual void noteSent(const QByteArray & /*request*/) {}
    /// Forgets a half-received frame.
    virtual void reset() = 0;
};

/// A framer for protocols in which the start of a frame gives its size. Where no frame starts, it
/// skips one byte only, since delimiters also occur as data.
class ScanningFramer : public Framer
{
public:
    QList<Chunk> feed(QByteArrayView bytes) final;
    void reset() final { m_buffer.clear(); }

protected:
    struct Cut {
        /// Size of the frame that the bytes start with. Exceeds the bytes given if it is
        /// incomplete.
        qsizetype size = 0;
        /// Why no frame starts at the first byte. Empty if one does.
        QString miss{};
    };

    /// Finds the frame at the start of `bytes`, which is never empty.
    virtual Cut cut(QByteArrayView bytes) const = 0;

private:
    QByteArray m_buffer;
};

class FixedSizeFramer final : public ScanningFramer
{
public:
    /// Says why these bytes cannot be a frame, or the start of one. Empty if they can.
    using Check = QString (*)(QByteArrayView candidate);

    FixedSizeFramer(qsizetype size, Check check) : m_size(size), m_check(check) {}

private:
    Cut cut(QByteArrayView bytes) const override
    {
        return {m_size, m_check(bytes.first(std::min(m_size, bytes.size())))};
    }

    qsizetype m_size;
    Check m_check;
};

} // namespace relaydeck
