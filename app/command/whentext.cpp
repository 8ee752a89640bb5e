#include "app/command/whentext.h"

#include "app/core/duration.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

QString stateWordOf(bool isOn)
{
    return isOn ? u" on"_s : u" off"_s;
}

/// The ways to write what follows the subject, best first.
QStringList endingsOf(const When &when, const Catalog &catalog)
{
    if (const auto *change = std::get_if<when::Changes>(&when))
        return {change->to ? stateWordOf(*change->to) : u" changes"_s};
    if (const auto *press = std::get_if<when::Pressed>(&when))
        return {u' ' + keyOf(press->kind)};
    if (std::holds_alternative<when::Lost>(when))
        return {u" lost"_s};
    const auto *crossing = std::get_if<when::Crosses>(&when);
    if (!crossing)
        return {QString()};
    const Scale scale = subjectOf(when)->channelIn(catalog).scale;
    const QString atTerminal = u' ' + GaugeLevel::of(*crossing, {scale.terminal}).toText();
    if (!takesShownLevels(scale))
        return {atTerminal};
    return {u' ' + GaugeLevel::of(*crossing, scale).toText(), atTerminal};
}

} // namespace

QString decimalOf(double value)
{
    static const QRegularExpression zeros(uR"(\.?0+$)"_s);
    const QString text = QString::number(value, 'f', 6).remove(zeros);
    return text == u"-0" ? u"0"_s : text;
}

GaugeLevel GaugeLevel::of(const when::Crosses &crossing, const Scale &scale)
{
    const Scale used = scale.shown.span() != 0 ? scale : Scale{scale.terminal};
    const double stretch = std::abs(used.shown.span()) / used.terminal.span();
    return {crossing.upwards == (used.shown.span() > 0), decimalOf(used.apply(crossing.threshold)),
            decimalOf(crossing.hysteresis) == decimalOf(used.terminal.noise())
                ? QString()
                : decimalOf(crossing.hysteresis * stretch),
            used.shown.unit, crossing.until ? decimalOf(used.apply(*crossing.until)) : QString()};
}

GaugeLevel GaugeLevel::writable(const Scale &scale) const
{
    const std::optional<double> shownLevel = parseSignedDecimal(level);
    const std::optional<double> distance = parseSignedDecimal(hysteresis);
    if (takesShownLevels(scale) || scale.shown == scale.terminal || scale.shown.span() == 0
        || !shownLevel)
        return *this;
    const double stretch = scale.terminal.span() / scale.shown.span();
    const auto atTerminal = [&scale](const QString &shown) {
        const std::optional<double> amount = parseSignedDecimal(shown);
        return amount ? decimalOf(scale.terminal.at(scale.shown.shareOf(*amount))) : shown;
    };
    return {isAbove == (stretch > 0), atTerminal(level),
            distance ? decimalOf(*distance * std::abs(stretch)) : hysteresis, scale.terminal.unit,
            atTerminal(until)};
}

QString GaugeLevel::toText() const
{
    const auto withUnit = [this](const QString &text) {
        return parseSignedDecimal(text) ? text + unit : text;
    };
    return (isAbove ? u"above "_s : u"below "_s) + withUnit(level)
           + (hysteresis.isEmpty() ? QString() : u" hysteresis "_s + withUnit(hysteresis))
           + (until.isEmpty() ? QString() : u" until "_s + withUnit(until));
}

QStringList openingsOf(const When &when, const Vocabulary &vocabulary)
{
    const auto [board, channel] = *subjectOf(when);
    if (!channel) {
        const QString keyword = std::get<when::Link>(when).online ? u"online "_s : u"offline "_s;
        const QString name = vocabulary.nameOfBoard(board);
        return {keyword + asWord(name), keyword + inQuotes(name)};
    }
    const QString keyword = (isMeasured(channel->kind) ? u"analog"_s : keyOf(channel->kind)) + u' ';
    QStringList texts;
    for (const Spelling spelling : spellings)
        texts.append(keyword
                     + spell({{board, RelayMask::only(channel->index)}}, channel->kind, vocabulary,
                             spelling));
    return texts;
}

QString printWhen(const When &when, const Vocabulary &vocabulary)
{
    if (const auto *schedule = std::get_if<Schedule>(&when))
        return u"at "_s + schedule->toText();
    if (const auto *interval = std::get_if<Interval>(&when))
        return u"every "_s + durationWord(interval->period);
    if (const auto *between = std::get_if<when::Between>(&when)) {
        auto [from, to] = *between;
        std::swap(from.days, to.days);
        return u"between %1 and %2"_s.arg(from.toText(), to.toText());
    }

    const auto *crossing = std::get_if<when::Crosses>(&when);
    const WhenRole role = crossing && crossing->until ? WhenRole::While : WhenRole::Trigger;
    const QString lasting =
        lastingOf(when) > 0ms ? u" for "_s + durationWord(lastingOf(when)) : QString();
    QString text;
    for (const QString &ending : endingsOf(when, vocabulary.catalog)) {
        for (const QString &opening : openingsOf(when, vocabulary)) {
            text = opening + ending + lasting;
            if (const Result<When> read = parseWhen(text, vocabulary, role); read && *read == when)
                return text;
        }
    }
    return text;
}

} // namespace relaydeck
