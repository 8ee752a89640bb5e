#include "protocols/common/range.h"

#include <cmath>

namespace relaydeck {

int Range::digits() const
{
    const double size = std::abs(span());
    return decimals.value_or(size >= 100 ? 0 : size > 10 ? 1 : 2);
}

double Range::step() const
{
    return 1 / std::pow(10, digits());
}

double Range::rounded(double value) const
{
    const double steps = std::pow(10, digits());
    return std::round(value * steps) / steps;
}

double Range::noise() const
{
    return std::min(std::abs(span()) / 100, 10 / std::pow(10, digits()));
}

QString Range::format(double value) const
{
    return (QString::number(value, 'f', digits()) + u' ' + unit).trimmed();
}

} // namespace relaydeck
