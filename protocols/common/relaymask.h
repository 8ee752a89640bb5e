#pragma once

#include "protocols/common/basics.h"

#include <QList>
#include <QStringList>

#include <bit>

namespace relaydeck {

/// A set of up to 32 relays, or of the buttons or inputs beside them. Bit 0 is index 0.
class RelayMask
{
public:
    static constexpr int capacity = 32;

    constexpr RelayMask() = default;
    constexpr explicit RelayMask(quint32 bits) : m_bits(bits) {}

    static constexpr RelayMask only(int index) { return RelayMask(1U << index); }
    static constexpr RelayMask first(int count)
    {
        return RelayMask(count >= capacity ? ~0U : (1U << count) - 1);
    }

    constexpr quint32 bits() const { return m_bits; }
    constexpr int count() const { return std::popcount(m_bits); }
    constexpr bool any() const { return m_bits != 0; }
    constexpr bool none() const { return m_bits == 0; }
    constexpr bool has(int index) const { return (*this & only(index)).any(); }
    constexpr bool hasAll(RelayMask other) const { return (other - *this).none(); }
    constexpr void set(int index, bool on = true)
    {
        *this = on ? *this | only(index) : *this - only(index);
    }

    QList<int> indices() const
    {
        QList<int> result;
        for (quint32 rest = m_bits; rest != 0; rest &= rest - 1)
            result.append(std::countr_zero(rest));
        return result;
    }

    /// "1, 3, 8", or "none".
    QString toText() const
    {
        QStringList numbers;
        for (const int index : indices())
            numbers.append(QString::number(numberOf(index)));
        return none() ? Text::tr("none") : numbers.join(u", ");
    }

    constexpr RelayMask operator|(RelayMask other) const
    {
        return RelayMask(m_bits | other.m_bits);
    }
    constexpr RelayMask operator&(RelayMask other) const
    {
        return RelayMask(m_bits & other.m_bits);
    }
    constexpr RelayMask operator^(RelayMask other) const
    {
        return RelayMask(m_bits ^ other.m_bits);
    }
    constexpr RelayMask operator-(RelayMask other) const
    {
        return RelayMask(m_bits & ~other.m_bits);
    }
    constexpr RelayMask &operator|=(RelayMask other) { return *this = *this | other; }
    constexpr RelayMask &operator-=(RelayMask other) { return *this = *this - other; }
    constexpr bool operator==(const RelayMask &) const = default;

private:
    quint32 m_bits = 0;
};

} // namespace relaydeck
