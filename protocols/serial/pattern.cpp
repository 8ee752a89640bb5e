#include "protocols/serial/pattern.h"

#include "protocols/modbus/codec.h"

#include <QMap>
#include <QRegularExpression>

#include <numeric>

namespace relaydeck::serial {
namespace {

using Kind = Token::Kind;
using Form = Token::Form;

bool isMask(const Token &token)
{
    return token.kind == Kind::Mask || token.kind == Kind::ReversedMask;
}

std::optional<Token> fieldIn(const QString &text)
{
    static const QRegularExpression field(
        uR"(^(\w+)([+-]\d{1,3})?(?::(?:0?([1-8]))?(\w+)|:([ -~]+)\|([ -~]+))?$)"_s);
    static const QMap<QString, Kind> kinds{
        {u"n"_s, Kind::Number},           {u"bit"_s, Kind::Bit},
        {u"addr"_s, Kind::Address},       {u"mask"_s, Kind::Mask},
        {u"rmask"_s, Kind::ReversedMask}, {u"sum8"_s, Kind::Sum},
        {u"xor8"_s, Kind::Xor},           {u"lrc"_s, Kind::Lrc},
        {u"crc16"_s, Kind::Crc},          {u"state"_s, Kind::State},
        {u"states"_s, Kind::States}};
    static const QMap<QString, Form> forms{
        {{}, Form::Byte},         {u"d"_s, Form::Decimal},      {u"x"_s, Form::Hex},
        {u"X"_s, Form::UpperHex}, {u"be16"_s, Form::BigEndian}, {u"le16"_s, Form::LittleEndian}};
    const auto parts = field.match(text);
    const QString name = parts.captured(1).toLower();
    if (!kinds.contains(name) || !forms.contains(parts.captured(4)))
        return std::nullopt;
    const Token token{kinds.value(name),
                      parts.captured(5).toLatin1(),
                      parts.captured(2).toInt(),
                      parts.hasCaptured(5) ? Form::Words : forms.value(parts.captured(4)),
                      parts.captured(3).toInt(),
                      parts.captured(6).toLatin1()};
    const bool isState = token.kind == Kind::State || token.kind == Kind::States;
    if ((token.offset != 0 && token.kind != Kind::Number && token.kind != Kind::Address)
        || (token.form == Form::Words && (!isState || token.bytes == token.offWord)))
        return std::nullopt;
    return token;
}

std::optional<Token> tokenIn(const QString &word)
{
    static const QRegularExpression hex(u"^(?:0x)?((?:[0-9a-f]{2})+)h?$"_s,
                                        QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression text(uR"(^'(?:[ -&(-\[\]-~\r\n]|\\[rn])+'$)"_s);
    static const QMap<QString, Kind> signs{{u"["_s, Kind::SumStart},
                                           {u"??"_s, Kind::Any},
                                           {u"*"_s, Kind::Skip},
                                           {u"echo"_s, Kind::Echo}};
    if (signs.contains(word.toLower()))
        return Token{signs.value(word.toLower())};
    if (const auto digits = hex.match(word); digits.hasMatch())
        return Token{.bytes = QByteArray::fromHex(digits.captured(1).toLatin1())};
    if (word.contains(text))
        return Token{
            .bytes = word.mid(1).chopped(1).toLatin1().replace("\\r", "\r").replace("\\n", "\n")};
    return word.startsWith(u'{') && word.endsWith(u'}') ? fieldIn(word.mid(1).chopped(1))
                                                        : std::nullopt;
}

/// The bytes that a mask of the relays takes.
int maskSize(const Token &token, const Values &values)
{
    if (token.form == Form::BigEndian || token.form == Form::LittleEndian)
        return 2;
    return (values.relays + 7) / 8;
}

/// From the relays to the number that is sent, and back.
quint32 arranged(quint32 bits, const Token &token, const Values &values)
{
    if (token.kind != Kind::ReversedMask)
        return bits;
    const int width = 8 * maskSize(token, values);
    RelayMask reversed;
    for (int index = 0; index < width; ++index)
        reversed.set(width - 1 - index, RelayMask(bits).has(index));
    return reversed.bits();
}

QByteArray written(quint32 number, const Token &token, int size = 1)
{
    switch (token.form) {
    case Form::Decimal:
        return QByteArray::number(number).rightJustified(token.width, '0');
    case Form::Hex:
        return QByteArray::number(number, 16).rightJustified(token.width, '0');
    case Form::UpperHex:
        return QByteArray::number(number, 16).toUpper().rightJustified(token.width, '0');
    case Form::Words:
        return number != 0 ? token.bytes : token.offWord;
    case Form::BigEndian:
        return bytesOf({number / 0x100, number});
    case Form::LittleEndian:
        return bytesOf({number, number / 0x100});
    case Form::Byte:
        break;
    }
    return bytesOf({number, number >> 8U, number >> 16U, number >> 24U}).left(size);
}

QByteArray withoutLineEnd(QByteArray bytes)
{
    while (bytes.endsWith('\r') || bytes.endsWith('\n'))
        bytes.chop(1);
    return bytes;
}

/// `summed` is what has come before it, from the start of the sum.
QByteArray bytesFor(Token token, const Values &values, QByteArrayView summed)
{
    QByteArray states;
    switch (token.kind) {
    case Kind::Number:
        return written(static_cast<quint32>(numberOf(values.index) + token.offset), token);
    case Kind::Address:
        return written(static_cast<quint32>(values.address + token.offset), token);
    case Kind::Bit:
        return written(RelayMask::only(values.index).bits(), token, maskSize(token, values));
    case Kind::Mask:
    case Kind::ReversedMask:
        if (token.width == 0 && token.form != Form::Decimal)
            token.width = 2 * maskSize(token, values);
        return written(arranged(values.on.bits(), token, values), token, maskSize(token, values));
    case Kind::Sum:
        return written(byteSum(summed), token);
    case Kind::Xor:
        return written(
            std::accumulate(summed.begin(), summed.end(), 0U,
                            [](quint32 sum, char byte) { return sum ^ static_cast<quint8>(byte); }),
            token);
    case Kind::Lrc:
        return written(static_cast<quint8>(-byteSum(QByteArray::fromHex(summed.toByteArray()))),
                       {.form = Form::UpperHex, .width = 2});
    case Kind::Crc:
        return written(modbus::crcOf(summed), token, 2);
    case Kind::State:
        return written(values.on.has(values.index) ? 1 : 0, token);
    case Kind::States:
        for (int index = 0; index < values.relays; ++index)
            states += written(values.on.has(index) ? 1 : 0, token);
        return states;
    case Kind::Any:
        return bytesOf({0});
    case Kind::Echo:
        return withoutLineEnd(values.request);
    case Kind::Bytes:
    case Kind::SumStart:
    case Kind::Skip:
        break;
    }
    return token.bytes;
}

/// Takes the bytes of a reply from its start, token by token.
struct Reader {
    QByteArrayView rest() const { return bytes.sliced(place); }

    bool take(const QByteArray &expected)
    {
        if (!rest().startsWith(expected))
            return false;
        place += expected.size();
        return true;
    }

    bool takeState(const Token &token, int index)
    {
        // One word may be the start of the other.
        const bool isOnLonger = written(1, token).size() >= written(0, token).size();
        for (const bool on : {isOnLonger, !isOnLonger}) {
            if (take(written(on ? 1 : 0, token))) {
                values.on.set(index, on);
                return true;
            }
        }
        return false;
    }

    bool takeMask(const Token &token)
    {
        const bool isDecimal = token.form == Form::Decimal;
        const bool isText = isDecimal || token.form == Form::Hex || token.form == Form::UpperHex;
        qsizetype size = bytesFor(token, values, {}).size();
        if (isDecimal && token.width == 0)
            size = std::find_if(rest().begin(), rest().end(),
                                [](char digit) { return digit < '0' || digit > '9'; })
                   - rest().begin();
        if (rest().size() < size)
            return false;
        QByteArray digits = rest().first(size).toByteArray();
        if (!isText && token.form != Form::BigEndian)
            std::ranges::reverse(digits);
        bool isNumber = false;
        const quint32 number =
            (isText ? digits : digits.toHex()).toUInt(&isNumber, isDecimal ? 10 : 16);
        values.on = RelayMask(arranged(number, token, values)) & RelayMask::first(values.relays);
        place += size;
        return isNumber && (!isText || std::ranges::all_of(digits, [](char digit) {
                   return std::isxdigit(static_cast<quint8>(digit)) != 0;
               }));
    }

    bool takeToken(const Token &token, const Token *next)
    {
        if (isMask(token))
            return takeMask(token);
        switch (token.kind) {
        case Kind::SumStart:
            sumStart = place;
            return true;
        case Kind::Any:
            return take(
                rest().first(std::min<qsizetype>(rest().size(), 1)).toByteArray().leftJustified(1));
        case Kind::Skip:
            place = next ? bytes.indexOf(next->bytes, place) : bytes.size();
            return place >= 0;
        case Kind::Echo:
            return take(values.request) || take(withoutLineEnd(values.request));
        case Kind::State:
            return takeState(token, values.index);
        case Kind::States:
            return std::ranges::all_of(RelayMask::first(values.relays).indices(),
                                       [&](int index) { return takeState(token, index); });
        default:
            return take(bytesFor(token, values, bytes.sliced(sumStart, place - sumStart)));
        }
    }

    QByteArrayView bytes;
    Values values;
    qsizetype place = 0;
    qsizetype sumStart = 0;
};

} // namespace

Parsed parsePattern(const QString &text, Use use)
{
    static const QRegularExpression words(uR"('[^']*'?|\{[^}]*\}?|[^\s,'{]+)"_s);
    if (text.size() > longestPattern)
        return {{}, Text::tr("That is too long: the limit is %1 characters.").arg(longestPattern)};
    Pattern pattern;
    for (const QRegularExpressionMatch &found : words.globalMatch(text)) {
        const QString word = found.captured();
        const std::optional<Token> token = tokenIn(word);
        if (!token)
            return {{},
                    Text::tr("%1 is not understood. Write bytes like A0, text like 'on', and "
                             "fields like {n} or {n-1:02d}.")
                        .arg(word.left(40))};
        if (token->bytes.contains("{n") && use != Use::Example)
            return {{}, Text::tr("A field stands outside the quotes, as in 'on ' {n:d}.")};
        if (use == Use::Example && token->kind != Kind::Bytes)
            return {{}, Text::tr("An example has only bytes and text, and no %1.").arg(word)};
        if (use == Use::Request
            && has({*token}, {Kind::Any, Kind::Skip, Kind::Echo, Kind::State, Kind::States}))
            return {{}, Text::tr("%1 can only stand in a reply, after a >.").arg(word)};
        if (!pattern.isEmpty() && pattern.last().kind == Kind::Skip && token->kind != Kind::Bytes)
            return {{},
                    Text::tr("After a * come bytes or text, up to which it reaches, or nothing.")};
        pattern.append(*token);
    }
    return {pattern};
}

QString notationOf(const QByteArray &bytes)
{
    const QByteArray text = QByteArray(bytes).replace('\r', "\\r").replace('\n', "\\n");
    const bool isText = bytes.size() > 1 && std::ranges::all_of(text, [](char byte) {
                            return byte >= ' ' && byte <= '~';
                        });
    return isText ? u"'%1'"_s.arg(QLatin1StringView(text)) : toHex(bytes);
}

bool has(const Pattern &pattern, std::initializer_list<Token::Kind> kinds)
{
    return std::ranges::find_first_of(pattern, kinds, {}, &Token::kind) != pattern.end();
}

QByteArray expand(const Pattern &pattern, const Values &values)
{
    QByteArray bytes;
    qsizetype sumStart = 0;
    for (const Token &token : pattern) {
        if (token.kind == Kind::SumStart)
            sumStart = bytes.size();
        bytes += bytesFor(token, values, QByteArrayView(bytes).sliced(sumStart));
    }
    return bytes;
}

std::optional<RelayMask> match(const Pattern &pattern, QByteArrayView bytes, const Values &values)
{
    Reader reader{bytes, values};
    for (qsizetype place = 0; place < pattern.size(); ++place) {
        if (!reader.takeToken(pattern[place],
                              place + 1 < pattern.size() ? &pattern[place + 1] : nullptr))
            return std::nullopt;
    }
    return reader.rest().isEmpty() ? std::optional(reader.values.on) : std::nullopt;
}

} // namespace relaydeck::serial
