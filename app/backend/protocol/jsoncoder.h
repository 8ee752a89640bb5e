#pragma once

#include "app/core/clock.h"
#include "app/core/result.h"
#include "protocols/common/relaymask.h"

#include <QJsonArray>
#include <QJsonObject>

namespace relaydeck::wire {

/// Turns values into JSON or back, by one description for both ways. A struct has RELAYDECK_FIELDS,
/// or a function `describe(Fields &, T &)`; an enum has its table of keys.
struct Coder {
    bool isReading = false;
    Millis clockOffset = 0ms;
    /// The key of the first value that could not be read.
    std::optional<QString> failure{};
    const char *key = "";

    void require(bool holds)
    {
        if (!holds && !failure)
            failure = QString::fromLatin1(key);
    }
};

template <typename T>
void read(Coder &coder, const QJsonValue &json, T &value);
template <typename T>
QJsonValue write(Coder &coder, T &value);

template <typename T, template <typename...> typename Template>
constexpr bool isInstanceOf = false;
template <template <typename...> typename Template, typename... Arguments>
constexpr bool isInstanceOf<Template<Arguments...>, Template> = true;

template <typename T, typename... Others>
constexpr bool isOneOf = (std::is_same_v<T, Others> || ...);

/// A key that is missing keeps its default, and one that is unknown is ignored. An empty optional
/// is not written.
struct Fields {
    template <typename T>
    void operator()(const char *key, T &value)
    {
        coder.key = key;
        if (coder.isReading) {
            if (const QJsonValue json = object.value(QLatin1StringView(key)); !json.isUndefined())
                read(coder, json, value);
            return;
        }
        if constexpr (isInstanceOf<T, std::optional>) {
            if (!value)
                return;
        }
        object.insert(QLatin1StringView(key), write(coder, value));
    }

    Coder &coder;
    /// The object that is being read or written.
    QJsonObject object{};
};

template <typename T>
    requires requires(T value) { value.tiedFields(); }
void describe(Fields &fields, T &value)
{
    static const QByteArrayList keys = QByteArray(T::fieldKeys).replace(" ", "").split(',');
    auto key = keys.begin();
    std::apply([&](auto &...members) { (fields((key++)->constData(), members), ...); },
               value.tiedFields());
}

template <typename T>
inline constexpr const char *typeKeyOf = T::typeKey;

/// A variant is an object with "type" and the alternative's own keys; or with "type" and "value".
template <typename Variant>
void describeAlternative(Fields &fields, Variant &variant)
{
    std::visit(
        [&fields]<typename T>(T &value) {
            if (!fields.coder.isReading)
                fields.object.insert(u"type", QLatin1StringView(typeKeyOf<T>));
            if constexpr (requires { describe(fields, value); })
                describe(fields, value);
            else if constexpr (!std::is_empty_v<T>)
                fields("value", value);
        },
        variant);
}

inline qint64 readInteger(Coder &coder, const QJsonValue &json, qint64 lowest, qint64 highest)
{
    const qint64 number = json.toInteger(lowest - 1);
    coder.require(number >= lowest && number <= highest);
    return std::clamp(number, lowest, highest);
}

template <typename T>
T readTime(Coder &coder, const QJsonValue &json)
{
    constexpr qint64 farthest = qint64(1) << 50;
    if constexpr (std::is_same_v<T, Millis>)
        return Millis(readInteger(coder, json, 0, farthest));
    else if constexpr (std::is_same_v<T, Instant>)
        return Instant(Millis(readInteger(coder, json, -farthest, farthest)) - coder.clockOffset);
    else
        return utcFromMillis(readInteger(coder, json, -farthest, farthest));
}

/// A mask is a list of numbers, from 1.
inline RelayMask readMask(Coder &coder, const QJsonValue &json)
{
    coder.require(json.isArray());
    RelayMask mask;
    for (const QJsonValue number : json.toArray())
        mask.set(indexOf(static_cast<int>(readInteger(coder, number, 1, RelayMask::capacity))));
    return mask;
}

template <typename... Alternatives>
void readVariant(Coder &coder, const QJsonValue &json, std::variant<Alternatives...> &variant)
{
    Fields fields{coder, json.toObject()};
    const QString type = fields.object.value(u"type").toString();
    coder.key = "type";
    coder.require(
        ((type == QLatin1StringView(typeKeyOf<Alternatives>) && (variant = Alternatives{}, true))
         || ...));
    describeAlternative(fields, variant);
}

template <typename T>
void read(Coder &coder, const QJsonValue &json, T &value)
{
    if constexpr (std::is_same_v<T, QJsonObject>) {
        coder.require(json.isObject());
        value = json.toObject();
    } else if constexpr (isOneOf<T, bool, double, QString>) {
        coder.require(json.type() == QJsonValue(T()).type());
        value = json.toVariant().value<T>();
    } else if constexpr (std::is_integral_v<T>) {
        value = static_cast<T>(readInteger(coder, json, std::numeric_limits<T>::min() / 4,
                                           std::numeric_limits<T>::max() / 4));
    } else if constexpr (std::is_enum_v<T>) {
        const std::optional<T> known = fromKey<T>(json.toString());
        coder.require(known.has_value());
        value = known.value_or(value);
    } else if constexpr (isOneOf<T, Millis, Instant, QDateTime>) {
        value = readTime<T>(coder, json);
    } else if constexpr (std::is_same_v<T, RelayMask>) {
        value = readMask(coder, json);
    } else if constexpr (isInstanceOf<T, std::optional>) {
        if (!json.isNull())
            value = typename T::value_type{};
        if (value)
            read(coder, json, *value);
    } else if constexpr (isInstanceOf<T, QList>) {
        coder.require(json.isArray());
        const QJsonArray array = json.toArray();
        value = T(array.size());
        for (qsizetype place = 0; place < array.size(); ++place)
            read(coder, array.at(place), value[place]);
    } else if constexpr (isInstanceOf<T, QMap>) {
        coder.require(json.isObject());
        for (const QString &key : json.toObject().keys())
            read(coder, json[key], value[key]);
    } else if constexpr (isInstanceOf<T, std::variant>) {
        readVariant(coder, json, value);
    } else {
        coder.require(json.isObject());
        Fields fields{coder, json.toObject()};
        describe(fields, value);
    }
}

template <typename T>
QJsonObject writeObject(Coder &coder, T &value)
{
    Fields fields{coder};
    if constexpr (isInstanceOf<T, QMap>) {
        for (const auto &[key, item] : value.asKeyValueRange())
            fields.object.insert(key, write(coder, item));
    } else if constexpr (isInstanceOf<T, std::variant>) {
        describeAlternative(fields, value);
    } else {
        describe(fields, value);
    }
    return fields.object;
}

template <typename T>
QJsonValue write(Coder &coder, T &value)
{
    if constexpr (isOneOf<T, bool, double, QString, QJsonObject>) {
        return value;
    } else if constexpr (std::is_integral_v<T>) {
        return qint64(value);
    } else if constexpr (std::is_enum_v<T>) {
        return keyOf(value);
    } else if constexpr (std::is_same_v<T, Millis>) {
        return qint64(value.count());
    } else if constexpr (std::is_same_v<T, Instant>) {
        return qint64(value.time_since_epoch().count());
    } else if constexpr (std::is_same_v<T, QDateTime>) {
        return value.isValid() ? value.toMSecsSinceEpoch() : 0;
    } else if constexpr (std::is_same_v<T, RelayMask>) {
        QList<int> numbers = value.indices();
        std::ranges::transform(numbers, numbers.begin(), numberOf);
        return write(coder, numbers);
    } else if constexpr (isInstanceOf<T, std::optional>) {
        return value ? write(coder, *value) : QJsonValue();
    } else if constexpr (isInstanceOf<T, QList>) {
        QJsonArray array;
        for (auto &item : value)
            array.append(write(coder, item));
        return array;
    } else {
        return writeObject(coder, value);
    }
}

} // namespace relaydeck::wire
