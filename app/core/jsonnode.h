#pragma once

#include "app/core/result.h"

#include <QJsonObject>

namespace relaydeck {

/// A place in a user's JSON file. Reading never fails: it gives a default, and notes the first
/// thing that is wrong, with its path, for whoever holds the root.
class JsonNode
{
public:
    explicit JsonNode(QJsonValue value) : m_value(std::move(value)) {}

    JsonNode operator[](const QString &key) const;
    bool exists() const { return !m_value.isUndefined() && !m_value.isNull(); }
    QList<JsonNode> items() const;
    QMap<QString, JsonNode> members() const;

    /// A number is taken as its digits.
    QString text(const QString &usual = {}) const;
    QMap<QString, QString> texts() const;
    double number(double usual) const;
    bool flag(bool usual = false) const;
    std::optional<Millis> duration() const;

    void complain(const QString &what) const;
    /// Complains if the result is an error.
    template <typename T>
    bool accept(const Result<T> &result) const
    {
        if (!result)
            complain(result.error().message);
        return bool(result);
    }
    Outcome verdict() const { return *m_complaint ? Outcome(**m_complaint) : Done(); }

private:
    JsonNode child(const QJsonValue &value, const QString &step) const;

    QJsonValue m_value;
    QString m_path;
    std::shared_ptr<std::optional<Error>> m_complaint = std::make_shared<std::optional<Error>>();
};

QJsonObject toJsonObject(const QMap<QString, QString> &texts);
/// Without the members that are null, false or empty, so that files stay short.
QJsonObject withoutEmpty(QJsonObject object);

} // namespace relaydeck
