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

/// For protocols whose frames all have one size. After a miss it moves on by one byte, since
/// delimiters also occur as data.
class FixedSizeFramer final : public Framer
{
public:
    /// Says why these bytes cannot be a frame, or the start of one. Empty if they can.
    using Check = QString (*)(QByteArrayView candidate);

    FixedSizeFramer(qsizetype size, Check check) : m_size(size), m_check(check) {}

    QList<Chunk> feed(QByteArrayView bytes) override;
    void reset() override { m_buffer.clear(); }

private:
    qsizetype m_size;
    Check m_check;
    QByteArray m_buffer;
};

} // namespace relaydeck
