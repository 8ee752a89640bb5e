#include "app/core/volts.h"

#include "app/core/duration.h"

namespace relaydeck {

Result<double> parseVolts(const QString &text)
{
    QString number = text.simplified().toLower();
    double factor = 1;
    for (const auto &[unit, worth] : {std::pair(u"mv"_s, 0.001), std::pair(u"v"_s, 1.0),
                                      std::pair(u"%"_s, fullScaleVolts / 100)}) {
        if (number.endsWith(unit)) {
            number.chop(unit.size());
            factor = worth;
            break;
        }
    }
    const std::optional<double> amount = parseDecimal(number.trimmed());
    constexpr double tolerance = 1e-9;
    if (!amount || *amount * factor > fullScaleVolts + tolerance)
        return Error::badInput(
            Text::tr("\"%1\" is not a voltage from 0 to 10 V: write it like 7.5, 7.5V or 75%.")
                .arg(text.simplified().left(40)));
    return *amount * factor;
}

Result<QList<double>> parseVoltages(const QStringList &words)
{
    QStringList texts;
    for (const QString &word : words) {
        if (!texts.isEmpty()
            && QStringList{u"v"_s, u"mv"_s, u"%"_s}.contains(word.trimmed().toLower()))
            texts.last() += word;
        else
            texts.append(word);
    }
    QList<double> voltages;
    for (const QString &text : std::as_const(texts)) {
        const Result<double> volts = parseVolts(text);
        if (!volts)
            return volts.error();
        voltages.append(*volts);
    }
    return voltages;
}

QString formatVolts(double volts)
{
    return u"%1 V"_s.arg(volts, 0, 'f', 2);
}

} // namespace relaydeck
