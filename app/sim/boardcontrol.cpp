#include "app/sim/boardcontrol.h"

#include "app/core/duration.h"
#include "app/core/levels.h"

namespace relaydeck {
namespace {

Result<BoardControl> atTerminal(const QString &number, int count,
                                const std::function<void(Firmware &, int)> &action)
{
    const int index = indexOf(number.toInt());
    if (index < 0 || index >= count)
        return Error::badInput(Text::tr("This board has no such input %1; it has %2.")
                                   .arg(number, QString::number(count)));
    return BoardControl([action, index](Firmware &board) { action(board, index); });
}

Result<double> parseUpTo(const QString &text, int most)
{
    const std::optional<double> value = parseDecimal(text);
    if (!value || *value > most)
        return Error::badInput(
            Text::tr("\"%1\" is not a number from 0 to %2.").arg(text, QString::number(most)));
    return *value;
}

/// A voltage stays within its range. Any other sensor can read beyond the ends of its dial.
Result<double> parseReading(const QString &text, const Range &range)
{
    const std::optional<double> number = range.isVolts() ? std::nullopt : parseSignedDecimal(text);
    return number ? Result(*number) : parseLevel(text, range);
}

Result<BoardControl> measuring(Firmware::Quantity quantity, const QString &number, int count,
                               const Result<double> &value)
{
    if (!value)
        return value.error();
    return atTerminal(number, count, [quantity, value](Firmware &board, int index) {
        board.setQuantity(quantity, index, *value);
    });
}

} // namespace

std::optional<Result<BoardControl>> parseBoardControl(const QStringList &words,
                                                      const Firmware &subject)
{
    const Firmware::Terminals terminals = subject.terminals();
    using Quantity = Firmware::Quantity;
    const auto is = [&](QStringView verb, qsizetype arguments) {
        return words.first() == verb && words.size() == arguments + 1;
    };
    if (is(u"power-cycle", 0))
        return BoardControl(&Firmware::powerCycle);
    if (is(u"press", 1) || is(u"release", 1) || (is(u"input", 2) && isSwitchWord(words[2]))) {
        const bool on = words.first() == u"press" || words.last() == u"on";
        return atTerminal(words[1], terminals.buttons + terminals.inputs,
                          [on](Firmware &board, int index) { board.setInput(index, on); });
    }
    if (is(u"analog", 2))
        return measuring(Quantity::Level, words[1], terminals.analogInputs,
                         parseReading(words[2], subject.rangeOf(indexOf(words[1].toInt()))));
    if (is(u"frequency", 2))
        return measuring(Quantity::Hertz, words[1], terminals.counters, parseUpTo(words[2], 150));
    if (is(u"temperature", 1))
        return measuring(Quantity::Celsius, u"1"_s, terminals.thermometers,
                         parseUpTo(words[1], 140));
    return std::nullopt;
}

} // namespace relaydeck
