#include "app/device/names.h"

#include "app/core/text.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

Error reservedName(const QString &name)
{
    return Error::badInput(
        Text::tr("\"%1\" already means relays in a command: choose another name.").arg(name));
}

} // namespace

QString nameKey(const QString &name)
{
    return name.simplified().toCaseFolded().normalized(QString::NormalizationForm_C);
}

QString idFromName(const QString &name, const QStringList &takenIds)
{
    static const QRegularExpression accents(uR"(\p{M})"_s);
    static const QRegularExpression others(u"[^a-z0-9]+"_s);
    QString stem = nameKey(name)
                       .normalized(QString::NormalizationForm_KD)
                       .remove(accents)
                       .split(others, Qt::SkipEmptyParts)
                       .join(u'-');
    if (stem.isEmpty())
        stem = u"item"_s;
    QString id = stem;
    for (int number = 2; takenIds.contains(id); ++number)
        id = u"%1-%2"_s.arg(stem).arg(number);
    return id;
}

bool isValidId(const QString &id)
{
    static const QRegularExpression form(uR"(\A[a-z0-9-]{1,200}\z)"_s);
    return id.contains(form);
}

Error noSuchName(const QString &name, const QStringList &known)
{
    return Error::badInput(Text::tr("There is no \"%1\"; the workspace has: %2.")
                               .arg(name, known.isEmpty() ? Text::tr("none") : known.join(u", ")));
}

Outcome checkStoredName(const QString &name)
{
    static const QRegularExpression reserved(uR"(^([\d\s-]+|all|none)$)"_s,
                                             QRegularExpression::CaseInsensitiveOption);
    if (name.isEmpty() || name.size() > longestName)
        return Error::badInput(Text::tr("A name needs 1 to %1 characters.").arg(longestName));
    return reserved.match(name).hasMatch() ? Outcome(reservedName(name)) : Done();
}

Outcome checkNewName(const QString &name)
{
    static const QRegularExpression list(uR"(^([\d –-]*| ?all ?| ?none ?)(,(?1))*$)"_s);
    if (std::ranges::any_of(name.trimmed(), isControlCharacter))
        return Error::badInput(
            Text::tr("A name cannot have a control character, such as a tab or an escape."));
    if (Outcome checked = checkStoredName(name.simplified()); !checked)
        return checked;
    return list.match(nameKey(name)).hasMatch() ? Outcome(reservedName(name.simplified())) : Done();
}

} // namespace relaydeck
