#include "app/backend/portholder.h"

#include "app/command/script.h"

namespace relaydeck {
namespace {

/// Gives a board's other id to all that names it.
struct Readdressing {
    QString from;
    QString to;
    /// So "every board" means this one.
    bool isOnlyBoard;

    /// Each is false if it meets any other board, or a scene.
    bool operator()(QString &board) const
    {
        const QString named = std::exchange(board, to);
        return named == from || (named.isEmpty() && isOnlyBoard);
    }

    template <typename... Alternatives>
    bool operator()(std::variant<Alternatives...> &variant) const
    {
        return std::visit(*this, variant);
    }

    template <typename Part>
    bool operator()(Part &part) const
    {
        if constexpr (requires { part.board; })
            return (*this)(part.board);
        else if constexpr (requires { part.relays; })
            return part.relays.size() == 1 && (*this)(part.relays.first());
        else if constexpr (requires { part.outputs; })
            return part.outputs.size() == 1 && (*this)(part.outputs.first());
        else if constexpr (requires { part.when; })
            return (*this)(part.when);
        else
            return !std::is_same_v<Part, command::ApplyScene>;
    }
};

/// Each line keeps its number.
std::optional<QString> translatedScript(const QString &text, const Vocabulary &own,
                                        const Readdressing &readdress, const Vocabulary &theirs)
{
    Result<Script> script = Script::parse(text, own);
    if (!script)
        return std::nullopt;
    QStringList lines;
    for (Script::Line &line : script->lines) {
        if (!readdress(line.statement))
            return std::nullopt;
        lines.resize(line.number);
        lines.last() = Script::printLine(line.statement, theirs);
    }
    return lines.join(u'\n');
}

} // namespace

Task<Result<QString>> joinAtHolder(WorkspaceSession *session, Preparation::HeldBoard held)
{
    const Reply attaching = session->attachToHolderOf(held.config.port);
    const Outcome attached = co_await attaching;
    if (!attached)
        co_return attached.error();
    const request::JoinBoard join{held.config};
    const Future<Result<QString>> joining = session->backend().ask(join);
    co_return co_await joining;
}

Result<request::Prepare> translatedForHolder(request::Prepare request, const Workspace &own,
                                             const Preparation::HeldBoard &held,
                                             const Backend &holder, const QString &boardThere)
{
    const Error refusal = Error::unreachable(
        Text::tr("The port is held by %1, which has another workspace: close that program first.")
            .arg(holder.status().host));
    const QStringList kept = holder.workspace().safetyOnPort(held.config.port);
    for (const QString &setting : own.safetyOnPort(held.config.port)) {
        if (!kept.contains(setting))
            return refusal;
    }

    const Readdressing readdress{held.board, boardThere, own.config().boards.size() == 1};
    const Workspace theirs = holder.workspaceOf(boardThere);
    bool isForThatBoard = false;
    if (request.script) {
        request.script = translatedScript(*request.script, own.vocabulary(request.board), readdress,
                                          theirs.vocabulary(boardThere));
        isForThatBoard = request.script.has_value();
    } else {
        isForThatBoard = request.command ? readdress(*request.command) : readdress(request.board);
    }
    if (!isForThatBoard)
        return refusal;

    request.board = boardThere;
    // A guest has no stored assumption there, so ours counts.
    if (request.assume == Assumption::Nothing && !holder.workspace().findBoard(boardThere))
        request.assume = held.config.assumption;
    return request;
}

} // namespace relaydeck
