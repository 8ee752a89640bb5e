#pragma once

#include "protocols/common/framer.h"

#include <optional>

namespace relaydeck {

/// A classic CAN frame. On a Link it travels as a packet: the identifier in four bytes, highest
/// first, then the data. The three bits above the identifier mark anything but an extended data
/// frame.
struct CanFrame {
    enum class Kind { Data, Remote, Error };
    static constexpr qsizetype dataAt = 4;
    static constexpr qsizetype longestData = 8;

    quint32 id = 0;
    QByteArray data{};
    bool extended = true;
    Kind kind = Kind::Data;

    QByteArray toPacket() const;
    static std::optional<CanFrame> fromPacket(QByteArrayView packet);
    /// The frame in can-utils notation: "11FF0A00#6000000085000000"
    QString toText() const;
    static std::optional<CanFrame> fromText(const QString &text);
    bool isValid() const;
    bool operator==(const CanFrame &) const = default;
};

} // namespace relaydeck
