#pragma once

#include "app/core/result.h"
#include "app/core/text.h"
#include "app/device/setting.h"

namespace relaydeck {

/// How well a reading agrees with the quotes that were typed. Only the best readings count.
enum class QuoteFit {
    Exact,
    SplitsAQuotation,  ///< `"Bench/Work light"` as a board and a relay
    CrossesAQuotation, ///< `"Big pump" 2` as one name
};

/// All the meanings that a typed text can have. It is accepted only if it has exactly one.
template <typename T>
class Readings
{
public:
    struct Reading {
        T value;
        QuoteFit fit = QuoteFit::Exact;
        /// Why this reading must be refused, though it may be what the user meant.
        std::optional<Error> objection{};
    };

    Readings() = default;
    Readings(T value) : m_readings{{std::move(value)}} {}
    Readings(Error failure) : m_failure(std::move(failure)) {}

    const QList<Reading> &all() const { return m_readings; }
    bool isEmpty() const { return m_readings.isEmpty(); }
    bool isOnly(const T &value) const
    {
        return m_readings.size() == 1 && !m_readings.first().objection
               && m_readings.first().value == value;
    }
    /// Why there is no reading.
    const std::optional<Error> &failure() const { return m_failure; }

    void add(const Reading &reading)
    {
        m_readings.removeIf([&reading](const Reading &known) { return known.fit > reading.fit; });
        if (std::ranges::none_of(m_readings, [&reading](const Reading &known) {
                return known.fit < reading.fit
                       || (known.value == reading.value && known.objection == reading.objection);
            }))
            m_readings.append(reading);
    }

    /// Adds the readings of a part of the text, each converted by `make`. The first failure is
    /// kept.
    template <typename Part, typename Make>
    void addEach(const Readings<Part> &parts, Make make)
    {
        for (const auto &part : parts.all())
            add({make(part.value), part.fit, part.objection});
        if (!m_failure)
            m_failure = parts.failure();
    }

    /// The only reading. If there are several, the error lists them, each formatted by `write`.
    Result<T> only(const std::function<QString(const T &)> &write) const
    {
        constexpr qsizetype mostShown = 4;
        if (m_readings.isEmpty())
            return *m_failure;
        if (m_readings.size() == 1 && !m_readings.first().objection)
            return m_readings.first().value;
        QStringList ways;
        for (const Reading &reading : m_readings.mid(0, mostShown)) {
            if (reading.objection)
                return *reading.objection;
            ways.append(u'`' + write(reading.value) + u'`');
        }
        return Error::badInput(
            Text::tr("This is ambiguous: write %1.").arg(listAlternatives(ways)));
    }

private:
    QList<Reading> m_readings;
    std::optional<Error> m_failure;
};

} // namespace relaydeck
