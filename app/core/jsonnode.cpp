#include "app/core/jsonnode.h"

#include "app/core/duration.h"
#include "app/core/text.h"

#include <QJsonArray>

namespace relaydeck {
namespace {

// By type: in Qt 6.8 any text, number or bool compares equal to an empty object or array.
bool isEmpty(const QJsonValue &value)
{
    switch (value.type()) {
    case QJsonValue::Bool:
        return !value.toBool();
    case QJsonValue::Double:
        return false;
    case QJsonValue::String:
        return value.toString().isEmpty();
    case QJsonValue::Array:
        return value.toArray().isEmpty();
    case QJsonValue::Object:
        return value.toObject().isEmpty();
    case QJsonValue::Null:
    case QJsonValue::Undefined:
        break;
    }
    return true;
}

} // namespace

JsonNode JsonNode::child(const QJsonValue &value, const QString &step) const
{
    JsonNode node = *this;
    node.m_value = value;
    node.m_path += m_path.isEmpty() || step.startsWith(u'[') ? step : u'.' + step;
    return node;
}

JsonNode JsonNode::operator[](const QString &key) const
{
    if (exists() && !m_value.isObject())
        addError(Text::tr("This must be an object, in { }."));
    if (m_value.isObject()) {
        if (!m_notes->objects.contains(m_path))
            m_notes->objects.insert(m_path, {m_value.toObject().keys()});
        m_notes->objects[m_path].asked.append(key);
    }
    return child(m_value[key], key);
}

QList<JsonNode> JsonNode::items() const
{
    if (exists() && !m_value.isArray())
        addError(Text::tr("This must be a list, in [ ]."));
    QList<JsonNode> nodes;
    for (const auto &value : m_value.toArray())
        nodes.append(child(value, u"[%1]"_s.arg(nodes.size())));
    return nodes;
}

QMap<QString, JsonNode> JsonNode::members() const
{
    if (exists() && !m_value.isObject())
        addError(Text::tr("This must be an object, in { }."));
    QMap<QString, JsonNode> nodes;
    for (const QString &key : m_value.toObject().keys())
        nodes.insert(key, child(m_value[key], key));
    return nodes;
}

QString JsonNode::text(const QString &fallback) const
{
    if (m_value.isDouble())
        return QString::number(m_value.toDouble(), 'g', 15);
    if (exists() && !m_value.isString())
        addError(Text::tr("This must be text, in quotes."));
    return m_value.toString(fallback);
}

QMap<QString, QString> JsonNode::texts() const
{
    QMap<QString, QString> result;
    const QMap<QString, JsonNode> nodes = members();
    for (const auto &[key, node] : nodes.asKeyValueRange())
        result.insert(key.toLower(), node.text());
    return result;
}

double JsonNode::number(double fallback) const
{
    if (!exists() || m_value.isDouble())
        return m_value.toDouble(fallback);
    const std::optional<double> typed = parseSignedDecimal(m_value.toString());
    if (!typed)
        addError(Text::tr("This must be a number."));
    return typed.value_or(fallback);
}

bool JsonNode::flag(bool fallback) const
{
    if (exists() && !m_value.isBool())
        addError(Text::tr("This must be true or false."));
    return m_value.toBool(fallback);
}

std::optional<Millis> JsonNode::duration() const
{
    if (!exists())
        return std::nullopt;
    const Result<Millis> parsed = parseDuration(text());
    return accept(parsed) ? std::optional(*parsed) : std::nullopt;
}

void JsonNode::addError(const QString &what) const
{
    if (!m_notes->complaint)
        m_notes->complaint = Error::badInput(what).at(m_path);
}

QStringList JsonNode::unknownKeys(decltype(unknownKeyWarning) *wording) const
{
    QStringList warnings;
    for (const auto &[path, keys] : std::as_const(m_notes->objects).asKeyValueRange()) {
        for (const QString &key : keys.present) {
            // The usual ways to write a comment in JSON.
            const bool isComment = key.compare(u"comment", Qt::CaseInsensitive) == 0
                                   || key.startsWith(u"//") || key.startsWith(u"_comment")
                                   || key.startsWith(u'$');
            if (!isComment && !keys.asked.contains(key))
                warnings.append(wording(path, key, keys.asked));
        }
    }
    return warnings;
}

QString unknownKeyWarning(const QString &path, const QString &key, const QStringList &known)
{
    const QString likely = closestSpelling(key, known);
    const QString warning =
        likely.isEmpty()
            ? Text::tr("The key \"%1\" is unknown. It is kept, but has no effect.")
                  .arg(key.left(40))
            : Text::tr("The key \"%1\" is unknown, so it has no effect: did you mean \"%2\"?")
                  .arg(key.left(40), likely);
    return path.isEmpty() ? warning : u"%1: %2"_s.arg(path, warning);
}

QJsonObject toJsonObject(const QMap<QString, QString> &texts)
{
    QJsonObject object;
    for (const auto &[key, text] : texts.asKeyValueRange())
        object[key] = text;
    return object;
}

QJsonObject withoutEmpty(QJsonObject object)
{
    for (const QString &key : object.keys()) {
        if (isEmpty(object.value(key)))
            object.remove(key);
    }
    return object;
}

} // namespace relaydeck
