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
    /// Of the sender, where earlier frames have told it and this frame's meaning depends on it.
    std::optional<int> hardwareVersion{};

    bool isFrame() const { return discardReason.isEmpty(); }
};

/// Cuts a byte stream into frames, however it was split on the way, and finds its way back after
/// noise. It holds on to no more than one frame's worth of bytes.
class Framer
{
public:
    virtual ~Framer() = default;

    virtual QList<Chunk> feed(QByteArrayView bytes) = 0;
    /// For protocols in which only this tells an echo from a reply.
    virtual void noteSent(const QByteArray & /*request*/) {}
    /// Forgets a half-received frame.
    virtual void reset() = 0;
};

/// For protocols in which the start of a frame tells its size. After a miss it moves on by one
/// byte, since delimiters also occur as data.
class ScanningFramer : public Framer
{
public:
    QList<Chunk> feed(QByteArrayView bytes) final;
    void reset() final { m_buffer.clear(); }

protected:
    struct Cut {
        /// Of the frame that these bytes start with; more than there are if it is not whole yet.
        qsizetype size = 0;
        /// Why they start none.
        QString miss{};
    };

    /// Gets at least one byte.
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
