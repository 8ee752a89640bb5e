#pragma once

#include "app/core/result.h"

#include <QJsonObject>
#include <QMap>

namespace relaydeck {

/// A warning that the key has no effect, which suggests the closest known key.
QString unknownKeyWarning(const QString &path, const QString &key, const QStringList &known);

/// A value in a user's JSON file, with its path. Reading never fails: it returns a default and
/// records the first error, which `verdict()` returns on any node of the file.
class JsonNode
{
public:
    explicit JsonNode(QJsonValue value) : m_value(std::move(value)) {}

    JsonNode operator[](const QString &key) const;
    bool exists() const { return !m_value.isUndefined() && !m_value.isNull(); }
    bool isText() const { return m_value.isString(); }
    QList<JsonNode> items() const;
    QMap<QString, JsonNode> members() const;

    /// A JSON number is converted to text.
    QString text(const QString &fallback = {}) const;
    QMap<QString, QString> texts() const;
    double number(double fallback) const;
    bool flag(bool fallback = false) const;
    std::optional<Millis> duration() const;

    void addError(const QString &what) const;
    /// Complains if the result is an error.
    template <typename T>
    bool accept(const Result<T> &result) const
    {
        if (!result)
            addError(result.error().message);
        return bool(result);
    }
    Outcome verdict() const { return m_notes->complaint ? Outcome(*m_notes->complaint) : Done(); }
    /// A warning for each key that was never looked up, in the objects where other keys were.
    QStringList unknownKeys(decltype(unknownKeyWarning) *wording = unknownKeyWarning) const;

private:
    /// Shared by all nodes of one file.
    struct Notes {
        struct Keys {
            QStringList present;
            QStringList asked{};
        };
        std::optional<Error> complaint;
        /// By the path of each object that has been read.
        QMap<QString, Keys> objects;
    };

    JsonNode child(const QJsonValue &value, const QString &step) const;

    QJsonValue m_value;
    QString m_path;
    std::shared_ptr<Notes> m_notes = std::make_shared<Notes>();
};

QJsonObject toJsonObject(const QMap<QString, QString> &texts);
/// Without the members that are null, false or empty, so that files stay short.
QJsonObject withoutEmpty(QJsonObject object);

} // namespace relaydeck
