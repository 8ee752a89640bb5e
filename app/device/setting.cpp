#include "app/device/setting.h"

#include "app/core/duration.h"
#include "app/core/levels.h"
#include "app/core/text.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr int hexDigits = 8;

std::optional<qint64> valueOf(const Setting &setting, const QString &text)
{
    switch (setting.kind) {
    case Setting::Kind::Choice:
        for (const Choice &choice : setting.choices) {
            if (choice.key.compare(text, Qt::CaseInsensitive) == 0)
                return choice.value;
        }
        break;
    case Setting::Kind::Duration:
        if (const Result<Millis> duration = parseDuration(text))
            return duration->count();
        break;
    case Setting::Kind::Voltage:
        if (const Result<double> volts = parseLevel(text, {}))
            return qRound64(*volts * 1000);
        break;
    case Setting::Kind::Decimal:
        if (const std::optional<double> number =
                parseSignedDecimal(text.endsWith(setting.shown.unit, Qt::CaseInsensitive)
                                       ? text.chopped(setting.shown.unit.size()).trimmed()
                                       : text);
            number && std::abs(*number / setting.shown.step()) < 1e18)
            return qRound64(*number / setting.shown.step());
        break;
    case Setting::Kind::Hex:
        if (const QString digits = text.toLower().remove(u"0x"_s).remove(u':').remove(u' ');
            digits.size() == hexDigits && digits.toUInt(nullptr, 16) != 0)
            return digits.toUInt(nullptr, 16);
        break;
    case Setting::Kind::Word:
        if (static const QRegularExpression word(u"^[A-Za-z0-9]*$"_s);
            text.contains(word) && text.size() >= setting.minimum && text.size() <= setting.maximum)
            return valueOfWord(text);
        break;
    case Setting::Kind::Text:
        break;
    case Setting::Kind::Letter:
        if (text.size() == 1 && text[0].isLetter())
            return text[0].toLower().unicode();
        [[fallthrough]];
    case Setting::Kind::Number:
        bool ok = false;
        const qint64 number =
            text.toLongLong(&ok, text.startsWith(u"0x", Qt::CaseInsensitive) ? 16 : 10);
        if (ok)
            return number;
        break;
    }
    return std::nullopt;
}

} // namespace

Choice findOutChoice()
{
    return {u"auto"_s, Text::tr("Find out"), notKnown};
}

qint64 valueOfWord(const QString &word)
{
    qint64 value = 0;
    for (const char letter : word.left(sizeof value - 1).toLatin1())
        value = value * 0x100 + static_cast<quint8>(letter);
    return value;
}

QString wordOf(qint64 value)
{
    QString word;
    for (; value > 0; value /= 0x100)
        word.prepend(QChar(static_cast<int>(value % 0x100)));
    return word;
}

Result<qint64> Setting::parse(const QString &text) const
{
    const std::optional<qint64> value = valueOf(*this, text.trimmed());
    const bool inRange =
        value
        && (kind == Kind::Choice || kind == Kind::Word || (*value >= minimum && *value <= maximum));
    QString reason = Text::tr("it takes %1").arg(allowedValues());
    if (inRange)
        reason = objection ? objection(*value) : QString();
    if (reason.isEmpty())
        return *value;
    return Error::badInput(Text::tr("%1 cannot be \"%2\": %3.").arg(key, text.trimmed(), reason));
}

QString Setting::format(qint64 value) const
{
    for (const Choice &choice : choices) {
        if (choice.value == value)
            return choice.key;
    }
    if (kind == Kind::Word)
        return wordOf(value);
    if (kind == Kind::Voltage)
        return Range().format(static_cast<double>(value) / 1000);
    if (kind == Kind::Decimal)
        return shown.format(static_cast<double>(value) * shown.step());
    if (kind == Kind::Hex)
        return QString::number(value, 16).toUpper().rightJustified(hexDigits, u'0');
    if (kind == Kind::Letter && value >= minimum && value <= maximum)
        return QChar(static_cast<char16_t>(value));
    return kind == Kind::Duration ? formatDuration(Millis(value)) : QString::number(value);
}

QString Setting::labelOf(qint64 value) const
{
    for (const Choice &choice : choices) {
        if (choice.value == value)
            return choice.label;
    }
    return format(value);
}

QString Setting::allowedValues() const
{
    if (kind == Kind::Word)
        return Text::tr("%1 to %2 letters or digits").arg(minimum).arg(maximum);
    if (kind != Kind::Choice)
        return Text::tr("%1 to %2").arg(format(minimum), format(maximum));
    QStringList keys;
    for (const Choice &choice : choices)
        keys.append(choice.key);
    return listAlternatives(keys);
}

} // namespace relaydeck
