#include "app/boards/devices/parts.h"
#include "app/boards/serial/type.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

using serial::Dialect;
using serial::Message;
using TokenKind = serial::Token::Kind;

const QList<std::pair<QString, Message Dialect::*>> &messageKeys()
{
    static const QList<std::pair<QString, Message Dialect::*>> keys{
        {u"hello"_s, &Dialect::hello},    {u"on"_s, &Dialect::on},
        {u"off"_s, &Dialect::off},        {u"set"_s, &Dialect::set},
        {u"all-off"_s, &Dialect::allOff}, {u"read"_s, &Dialect::read}};
    return keys;
}

Message messageAt(const JsonNode &node)
{
    const QString text = node.text();
    qsizetype arrow = 0;
    for (bool isQuoted = false; arrow < text.size() && (isQuoted || text[arrow] != u'>'); ++arrow)
        isQuoted = isQuoted != (text[arrow] == u'\'');
    const serial::Parsed request = serial::parsePattern(text.left(arrow), serial::Use::Request);
    const serial::Parsed reply = serial::parsePattern(text.mid(arrow + 1), serial::Use::Reply);
    if (const QString mistake = request.mistake + reply.mistake; !mistake.isEmpty())
        node.addError(request.mistake.isEmpty() ? mistake : request.mistake);
    else if (serial::expand(request.pattern, {}).isEmpty())
        node.addError(
            Text::tr("This must be a request, and then a > and its reply if it has one."));
    return {request.pattern, reply.pattern};
}

Dialect withMessagesOf(const JsonNode &node, Dialect dialect)
{
    for (const auto &[key, message] : messageKeys()) {
        if (node[key].exists())
            dialect.*message = messageAt(node[key]);
    }
    return dialect;
}

Millis timeAt(const JsonNode &node, Millis fallback)
{
    const Millis time = node.duration().value_or(fallback);
    if (time < 1ms || time > 2s)
        node.addError(Text::tr("This must be from 1 ms to 2 s."));
    return time;
}

QList<int> countsAt(const JsonNode &list)
{
    QList<int> counts;
    for (const JsonNode &count : list.items())
        counts.append(wholeNumberAt(count, 1, RelayMask::capacity, 0));
    return counts;
}

/// Two requests with the same bytes would switch what nobody has asked for.
void checkDistinct(const JsonNode &root, const Dialect &dialect, int relays, int address)
{
    QMap<QByteArray, QString> meanings;
    const auto note = [&](const QString &key, const Message &message, const serial::Values &values,
                          const QString &meaning) {
        if (!message)
            return;
        const QString other =
            std::exchange(meanings[serial::expand(message.request, values)], meaning);
        if (!other.isEmpty() && other != meaning)
            root[key].addError(
                Text::tr(
                    "With %n relay(s), the file sends the same bytes for \"%1\" and for \"%2\".",
                    nullptr, relays)
                    .arg(other, meaning));
    };
    const QString asking = u"hello, read"_s;
    note(u"hello"_s, dialect.hello, {relays, 0, address}, asking);
    note(u"set"_s, dialect.set, {relays, 0, address}, u"set none"_s);
    for (int index = 0; index < relays; ++index) {
        const serial::Values values{relays, index, address, RelayMask::only(index)};
        note(u"read"_s, dialect.read, values, asking);
        for (const auto &[key, message] : messageKeys().mid(1, 3))
            note(key, dialect.*message, values, u"%1 %2"_s.arg(key).arg(numberOf(index)));
    }
    if (const QString other =
            meanings.value(serial::expand(dialect.allOff.request, {relays, 0, address}));
        dialect.allOff && !other.isEmpty() && other != u"set none"
        && (relays > 1 || other != u"off 1"))
        root[u"all-off"_s].addError(Text::tr("These are also the bytes for \"%1\".").arg(other));
}

void checkDialect(const JsonNode &root, const Dialect &dialect, int relays)
{
    using enum TokenKind;
    if (bool(dialect.on) != bool(dialect.off) || bool(dialect.on) == bool(dialect.set))
        root.addError(Text::tr("Give \"on\" and \"off\" or, for a board that takes only all relays "
                               "at once, \"set\"."));
    const auto isAReading = [](const serial::Token &token) {
        return serial::has({token}, {Mask, ReversedMask, State, States});
    };
    if (dialect.read && std::ranges::count_if(dialect.read.reply, isAReading) != 1)
        root[u"read"_s].addError(
            Text::tr("Its reply needs exactly one {mask}, {rmask}, {states} or {state}."));
    if (dialect.readsOneByOne() && relays > 1 && !serial::has(dialect.read.request, {Number, Bit}))
        root[u"read"_s].addError(Text::tr(
            "A {state} is one relay's, which the request must name. For all, write {states}."));
    // Whatever cannot carry the last relay would show it as off.
    const serial::Values last{relays, relays - 1, 0, RelayMask::only(relays - 1)};
    for (const serial::Token &token : dialect.read.reply + dialect.set.request) {
        if (serial::has({token}, {Mask, ReversedMask})
            && serial::match({token}, serial::expand({token}, last), {relays}) != last.on)
            root.addError(Text::tr("A mask is too narrow for %n relay(s).", nullptr, relays));
    }
    for (const auto &[key, message] : messageKeys()) {
        if (message != &Dialect::set && message != &Dialect::allOff
            && serial::has((dialect.*message).request, {Mask, ReversedMask}))
            root[key].addError(
                Text::tr("Only \"set\" sends a mask. For one relay's bit, write {bit}."));
    }
}

void checkSerialExample(const JsonNode &example, const DeviceFile &file)
{
    static const QRegularExpression form(
        uR"(^(hello|on|off|set|all-off|read)(?: none|((?:[ ,]+\d\d?)*))$)"_s);
    const int relays = wholeNumberAt(example[u"relays"_s], 1, RelayMask::capacity,
                                     static_cast<int>(file.defaults.value(serial::relaysKey)));
    const JsonNode sent = example[u"request"_s];
    const JsonNode answered = example[u"reply"_s];
    const auto asked = form.match(example[u"do"_s].text().simplified().toLower());
    const Dialect dialect = file.dialects.value(relays);
    const auto key = std::ranges::find(messageKeys(), asked.captured(1),
                                       &std::pair<QString, Message Dialect::*>::first);
    if (key == messageKeys().end() || !(dialect.*key->second))
        return example[u"do"_s].addError(Text::tr("Name a request that the file has for that many "
                                                  "relays, like \"on 3\" or \"read 1,3\"."));
    RelayMask named;
    for (const QString &number :
         asked.captured(2).replace(u',', u' ').split(u' ', Qt::SkipEmptyParts)) {
        if (number.toInt() < 1 || number.toInt() > relays)
            return example[u"do"_s].addError(
                Text::tr("The board has the relays 1 to %1.").arg(relays));
        named.set(indexOf(number.toInt()));
    }

    const Message &message = dialect.*key->second;
    const bool isRead = key->second == &Dialect::read;
    serial::Values values{relays, named.indices().value(0),
                          static_cast<int>(file.defaults.value(addressKey)),
                          isRead ? RelayMask() : named};
    values.request = serial::expand(message.request, values);
    if (values.request != bytesAt(sent))
        return sent.addError(
            Text::tr("The file sends %1, and the example has %2.")
                .arg(serial::notationOf(values.request), serial::notationOf(bytesAt(sent))));
    const std::optional<RelayMask> read = serial::match(message.reply, bytesAt(answered), values);
    if (answered.exists() && !read)
        answered.addError(
            Text::tr("The file does not take this for the reply. It expects one like %1.")
                .arg(serial::notationOf(serial::expand(message.reply, values))));
    else if (answered.exists() && isRead && read != named)
        answered.addError(Text::tr("The file reads that as the relays %1 on, not %2.")
                              .arg(read->toText(), named.toText()));
}

} // namespace

void readSerialPart(const JsonNode &root, DeviceFile &file)
{
    const int relays = wholeNumberAt(root[u"relays"_s], 1, RelayMask::capacity, 0);
    const int address = wholeNumberAt(root[addressKey], 0, serial::lastAddress, 1);
    const Dialect common =
        withMessagesOf(root, {.gap = timeAt(root[u"gap"_s], Dialect().gap),
                              .timeout = timeAt(root[u"timeout"_s], Dialect().timeout)});
    for (const int count : countsAt(root[u"sizes"_s]) + QList{relays})
        file.dialects.insert(count, common);
    for (const JsonNode &variant : root[u"variants"_s].items()) {
        const Dialect own = withMessagesOf(variant, common);
        for (const int count : countsAt(variant[u"sizes"_s]))
            file.dialects.insert(count, own);
    }
    file.defaults.insert(serial::relaysKey, relays);
    if (file.dialects.value(relays).hasAddress())
        file.defaults.insert(addressKey, address);
    for (const auto &[count, dialect] : std::as_const(file.dialects).asKeyValueRange()) {
        checkDialect(root, dialect, count);
        checkDistinct(root, dialect, count, address);
    }
    for (const JsonNode &example : root[u"examples"_s].items())
        checkSerialExample(example, file);
}

} // namespace relaydeck
