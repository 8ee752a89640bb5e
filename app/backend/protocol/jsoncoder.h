#pragma once

#include "app/core/clock.h"
#include "app/core/result.h"
#include "protocols/common/relaymask.h"

#include <QJsonArray>
#include <QJsonObject>

namespace relaydeck::wire {

/// Turns values into JSON or back, by one description for both ways. A struct is described by a
/// function `describe(Fields &, T &)`; an enum or a variant by `keysOf(Coder &, T *)`, which gives
/// the names of its alternatives with spaces between.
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
void transfer(Coder &coder, QJsonValue &json, T &value);

/// A key that is missing keeps its default, and one that is unknown is ignored.
struct Fields {
    template <typename T>
    void operator()(const char *key, T &value)
    {
        QJsonValue json = coder.isReading ? object.value(QLatin1StringView(key)) : QJsonValue();
        coder.key = key;
        if (!json.isUndefined())
            transfer(coder, json, value);
        if (!coder.isReading && !json.isNull())
            object.insert(QLatin1StringView(key), json);
    }

    Coder &coder;
    QJsonObject object{};
};

template <typename T, template <typename...> typename Template>
constexpr bool isInstanceOf = false;
template <template <typename...> typename Template, typename... Arguments>
constexpr bool isInstanceOf<Template<Arguments...>, Template> = true;

inline void transferInteger(Coder &coder, QJsonValue &json, qint64 &value, qint64 lowest,
                            qint64 highest)
{
    if (!coder.isReading) {
        json = value;
        return;
    }
    const qint64 read = json.toInteger(lowest - 1);
    coder.require(read >= lowest && read <= highest);
    value = std::clamp(read, lowest, highest);
}

/// Transfers an index into `keys` as the name at that index.
inline void transferKey(Coder &coder, QJsonValue &json, qsizetype &place, const QStringList &keys)
{
    if (!coder.isReading) {
        json = keys.at(place);
        return;
    }
    place = keys.indexOf(json.toString());
    coder.require(place >= 0);
    place = std::max<qsizetype>(place, 0);
}

template <typename T>
const QStringList &keyListOf(Coder &coder)
{
    static const QStringList keys =
        QString::fromLatin1(keysOf(coder, static_cast<T *>(nullptr))).split(u' ');
    return keys;
}

template <typename T>
void transferScalar(Coder &coder, QJsonValue &json, T &value)
{
    if (!coder.isReading) {
        json = value;
        return;
    }
    coder.require(json.type() == QJsonValue(T()).type());
    if constexpr (std::is_same_v<T, QJsonObject>)
        value = json.toObject();
    else
        value = json.toVariant().value<T>();
}

template <typename T>
void transferList(Coder &coder, QJsonValue &json, QList<T> &list)
{
    QJsonArray array = json.toArray();
    if (coder.isReading) {
        coder.require(json.isArray());
        list = QList<T>(array.size());
    }
    for (qsizetype place = 0; place < list.size(); ++place) {
        QJsonValue item = coder.isReading ? array.at(place) : QJsonValue();
        transfer(coder, item, list[place]);
        if (!coder.isReading)
            array.append(item);
    }
    json = array;
}

template <typename T>
void transferMap(Coder &coder, QJsonValue &json, QMap<QString, T> &map)
{
    QJsonObject object = json.toObject();
    coder.require(!coder.isReading || json.isObject());
    for (const QString &key : coder.isReading ? object.keys() : map.keys()) {
        QJsonValue item = coder.isReading ? object.value(key) : QJsonValue();
        transfer(coder, item, map[key]);
        if (!coder.isReading)
            object.insert(key, item);
    }
    json = object;
}

/// An object with "type" and the alternative's own keys; or with "type" and "value".
template <typename... Alternatives>
void transferVariant(Coder &coder, QJsonValue &json, std::variant<Alternatives...> &variant)
{
    using Variant = std::variant<Alternatives...>;
    Fields fields{coder, json.toObject()};
    QJsonValue type = fields.object.value(u"type");
    auto place = static_cast<qsizetype>(variant.index());
    coder.key = "type";
    Q_ASSERT(keyListOf<Variant>(coder).size() == sizeof...(Alternatives));
    transferKey(coder, type, place, keyListOf<Variant>(coder));
    if (coder.isReading) {
        using Make = Variant (*)();
        static constexpr std::array<Make, sizeof...(Alternatives)> makers{
            [] { return Variant(Alternatives{}); }...};
        variant = makers.at(place)();
    }
    std::visit(
        [&fields]<typename T>(T &value) {
            if constexpr (requires { describe(fields, value); })
                describe(fields, value);
            else if constexpr (!std::is_empty_v<T>)
                fields("value", value);
        },
        variant);
    fields.object.insert(u"type", type);
    json = fields.object;
}

template <typename T>
void transferTime(Coder &coder, QJsonValue &json, T &value)
{
    constexpr qint64 farthest = qint64(1) << 50;
    if constexpr (std::is_same_v<T, Millis>) {
        qint64 count = value.count();
        transferInteger(coder, json, count, 0, farthest);
        value = Millis(count);
    } else if constexpr (std::is_same_v<T, Instant>) {
        qint64 count = value.time_since_epoch().count();
        transferInteger(coder, json, count, -farthest, farthest);
        value = Instant(Millis(count) - coder.clockOffset);
    } else {
        qint64 count = value.isValid() ? value.toMSecsSinceEpoch() : 0;
        transferInteger(coder, json, count, -farthest, farthest);
        value = coder.isReading ? utcFromMillis(count) : value;
    }
}

/// As a list of numbers, from 1.
inline void transferMask(Coder &coder, QJsonValue &json, RelayMask &mask)
{
    QList<int> numbers = mask.indices();
    std::ranges::transform(numbers, numbers.begin(), numberOf);
    transferList(coder, json, numbers);
    for (const int number : std::as_const(numbers)) {
        coder.require(number >= 1 && number <= RelayMask::capacity);
        mask.set(indexOf(std::clamp(number, 1, RelayMask::capacity)));
    }
}

template <typename T>
void transfer(Coder &coder, QJsonValue &json, T &value)
{
    if constexpr (std::is_same_v<T, bool> || std::is_same_v<T, double> || std::is_same_v<T, QString>
                  || std::is_same_v<T, QJsonObject>) {
        transferScalar(coder, json, value);
    } else if constexpr (std::is_integral_v<T>) {
        qint64 wide = value;
        transferInteger(coder, json, wide, std::numeric_limits<T>::min() / 4,
                        std::numeric_limits<T>::max() / 4);
        value = static_cast<T>(wide);
    } else if constexpr (std::is_enum_v<T>) {
        auto place = static_cast<qsizetype>(value);
        transferKey(coder, json, place, keyListOf<T>(coder));
        value = static_cast<T>(place);
    } else if constexpr (std::is_same_v<T, Millis> || std::is_same_v<T, Instant>
                         || std::is_same_v<T, QDateTime>) {
        transferTime(coder, json, value);
    } else if constexpr (std::is_same_v<T, RelayMask>) {
        transferMask(coder, json, value);
    } else if constexpr (isInstanceOf<T, std::optional>) {
        if (coder.isReading && !json.isNull())
            value = typename T::value_type{};
        if (value)
            transfer(coder, json, *value);
    } else if constexpr (isInstanceOf<T, QList>) {
        transferList(coder, json, value);
    } else if constexpr (isInstanceOf<T, QMap>) {
        transferMap(coder, json, value);
    } else if constexpr (isInstanceOf<T, std::variant>) {
        transferVariant(coder, json, value);
    } else {
        Fields fields{coder, json.toObject()};
        coder.require(!coder.isReading || json.isObject());
        describe(fields, value);
        json = fields.object;
    }
}

} // namespace relaydeck::wire
