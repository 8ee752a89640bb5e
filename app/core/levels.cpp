#include "app/core/levels.h"

#include "app/core/duration.h"
#include "app/core/text.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

constexpr qsizetype longestQuote = 40;

std::optional<double> amountOnTerminal(const QString &text, const Range &range)
{
    if (const std::optional<double> millivolts = amountIn(u"mV"_s, text);
        millivolts && range.isVolts())
        return *millivolts * 0.001;
    const std::optional<double> bare = amountIn({}, text);
    return bare ? bare : amountIn(range.unit, text);
}

} // namespace

QString unitKey(const QString &unit)
{
    return unit.normalized(QString::NormalizationForm_KC).toCaseFolded().remove(u'°').remove(u' ');
}

std::optional<double> amountIn(const QString &unit, const QString &text)
{
    static const QRegularExpression form(uR"(^([-+]?[\d.,]+) ?(.*)$)"_s);
    const auto match = form.match(plainText(text));
    if (!match.hasMatch() || unitKey(match.captured(2)) != unitKey(unit))
        return std::nullopt;
    return parseSignedDecimal(match.captured(1).remove(u'+'));
}

Result<double> parseLevel(const QString &text, const Range &range)
{
    std::optional<double> level = amountOnTerminal(text, range);
    if (const std::optional<double> percent = level ? std::nullopt : amountIn(u"%"_s, text))
        level = range.low + *percent * (range.span() / 100);
    constexpr double tolerance = 1e-9;
    const double lowest = std::min(range.low, 0.0);
    if (level && *level >= lowest && *level <= range.high + tolerance)
        return *level + 0.0; // Not -0.
    const QString example = QString::number(range.rounded(range.at(0.75)));
    const QMap<QString, QString> quantities{{u"V"_s, Text::tr("a voltage")},
                                            {u"mA"_s, Text::tr("a current")}};
    return Error::badInput(
        Text::tr("\"%1\" is not %2 from %3 to %4: write it like %5, %5%6 or 75%.")
            .arg(text.simplified().left(longestQuote),
                 quantities.value(range.unit, Text::tr("a value")), QString::number(lowest),
                 (QString::number(range.high) + u' ' + range.unit).trimmed(), example, range.unit));
}

Result<double> parseDistance(const QString &text, const Range &range)
{
    return parseLevel(text, {0, range.span(), range.unit, range.digits()});
}

Result<QStringList> splitLevels(const QStringList &words)
{
    static const QStringList units{{}, u"v"_s, u"mv"_s, u"ma"_s, u"%"_s};
    QStringList texts;
    for (const QString &word : words) {
        if (!texts.isEmpty() && units.indexOf(word.trimmed().toLower()) > 0)
            texts.last() += word;
        else
            texts.append(word);
    }
    for (const QString &text : std::as_const(texts)) {
        // A sign belongs to the list of outputs, as in "1 -4 5V".
        if (text.trimmed().startsWith(u'-')
            || std::ranges::none_of(
                units, [&text](const QString &unit) { return amountIn(unit, text).has_value(); }))
            return Error::badInput(
                Text::tr("\"%1\" is not a voltage or a current: write it like 7.5V, 12mA or 75%.")
                    .arg(text.simplified().left(longestQuote)));
    }
    return texts;
}

Result<QList<double>> parseLevels(const QStringList &texts, const Range &range)
{
    QList<double> levels;
    for (const QString &text : texts) {
        const Result<double> level = parseLevel(text, range);
        if (!level)
            return level.error();
        levels.append(*level);
    }
    return levels;
}

} // namespace relaydeck
