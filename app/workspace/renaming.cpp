#include "app/workspace/renaming.h"

#include "app/device/names.h"

#include <QRegularExpression>

namespace relaydeck {

namespace {

/// Replaces each "Old/" that starts a word. In a script, a name with spaces needs quotes.
void replaceIn(QString &text, const QString &oldName, const QString &newName, bool isScript)
{
    const QRegularExpression reference(
        uR"((?<![^\s,])("?)%1("?)(?= ?/))"_s.arg(QRegularExpression::escape(oldName)),
        QRegularExpression::CaseInsensitiveOption);
    for (auto match = reference.match(text); match.hasMatch();) {
        const bool needsQuotes = isScript && newName.contains(u' ') && match.capturedLength(1) == 0;
        const QString replacement =
            needsQuotes ? u'"' + newName + u'"' : match.captured(1) + newName + match.captured(2);
        const qsizetype start = match.capturedStart();
        text.replace(start, match.capturedLength(), replacement);
        match = reference.match(text, start + replacement.size());
    }
}

} // namespace

Outcome renameBoard(WorkspaceConfig &setup, const QString &oldName, const QString &typedName)
{
    const QString newName = typedName.simplified();
    if (newName == oldName)
        return Done();
    if (Outcome checked = checkNewName(typedName); !checked)
        return checked;
    for (const BoardEntry &other : std::as_const(setup.boards)) {
        if (other.config.name != oldName && nameKey(other.config.name) == nameKey(newName))
            return Error::badInput(
                Text::tr("There is already a board named \"%1\": choose another name.")
                    .arg(newName));
    }
    const auto rename = [&](QString &name, const QString &prefix = {}) {
        if (name.simplified().compare(prefix + oldName, Qt::CaseInsensitive) == 0)
            name = prefix + newName;
    };
    for (BoardEntry &board : setup.boards)
        rename(board.config.name);

    Automation &automation = setup.automation;
    for (Interlock &interlock : automation.interlocks)
        replaceIn(interlock.relays, oldName, newName, false);
    for (Scene &scene : automation.scenes) {
        for (Scene::Part &part : scene.parts)
            rename(part.board);
    }
    for (Sequence &sequence : automation.sequences)
        replaceIn(sequence.script, oldName, newName, true);
    for (Rule &rule : automation.rules) {
        rename(rule.when, u"online "_s);
        replaceIn(rule.when, oldName, newName, false);
        replaceIn(rule.script, oldName, newName, true);
    }
    replaceIn(automation.onStart, oldName, newName, true);
    replaceIn(automation.onQuit, oldName, newName, true);
    return Done();
}

} // namespace relaydeck
