#pragma once

// The bytes of a request or a reply of a simple serial board, as a device file writes them.
// docs/devices.md has the notation.

#include "protocols/common/relaymask.h"

#include <optional>

namespace relaydeck::serial {

struct Token {
    enum class Kind {
        Bytes,
        SumStart,
        Number,
        Bit,
        Address,
        Mask,
        ReversedMask,
        Sum,
        Xor,
        Lrc,
        Crc,
        // In replies only
        Any,
        Skip,
        Echo,
        State,
        States,
    };
    enum class Form { Byte, Decimal, Hex, UpperHex, BigEndian, LittleEndian, Words };

    Kind kind = Kind::Bytes;
    QByteArray bytes{};
    /// Added to a relay's number.
    int offset = 0;
    Form form = Form::Byte;
    /// In digits; zero for as many as it takes.
    int width = 0;
    /// For Form::Words, where `bytes` is the word for on.
    QByteArray offWord{};
};

using Pattern = QList<Token>;

enum class Use { Request, Reply, Example };

struct Parsed {
    Pattern pattern{};
    /// Empty if there is none.
    QString mistake{};
};

constexpr qsizetype longestPattern = 400;
Parsed parsePattern(const QString &text, Use use);
bool has(const Pattern &pattern, std::initializer_list<Token::Kind> kinds);

/// As a file would have them: as text in quotes, or in hex.
QString notationOf(const QByteArray &bytes);

/// What the tokens stand for.
struct Values {
    int relays = 8;
    int index = 0;
    int address = 0;
    RelayMask on{};
    /// For an echo.
    QByteArray request{};
};

QByteArray expand(const Pattern &pattern, const Values &values);
/// If the bytes are that pattern and no more: `values.on`, with what they say of the relays. It
/// never goes back, so its time is in proportion to the bytes.
std::optional<RelayMask> match(const Pattern &pattern, QByteArrayView bytes, const Values &values);

} // namespace relaydeck::serial
