#include "app/record/historypath.h"

#include "app/record/historydatabase.h"
#include "app/record/historyspool.h"
#include "app/workspace/workspacefile.h"

#include <QCoreApplication>
#include <QDir>

namespace relaydeck {

HistoryPath HistoryPath::beside(const QString &workspacePath)
{
    const QFileInfo info(workspacePath);
    const QString own = pathBeside(workspacePath, u"history.sqlite"_s);
    const QString shared = info.dir().filePath(info.completeBaseName() + u".history.sqlite"_s);
    return {own, shared == own ? QString() : shared};
}

bool HistoryPath::exists() const
{
    return QFile::exists(own) || QFile::exists(shared);
}

Outcome HistoryPath::inherit() const
{
    if (QFile::exists(own) || !QFile::exists(shared))
        return Done();
    HistoryDatabase source({shared});
    const Outcome opened = source.open(3s);
    const Result<bool> isShared = opened ? source.mayBeShared() : opened.error();
    if (!isShared || !*isShared)
        return isShared ? Outcome(Done()) : isShared.error();
    // The copy gets its name last, so one that was cut short is made again.
    const QString copy = u"%1.%2.part"_s.arg(own).arg(QCoreApplication::applicationPid());
    QFile::remove(copy);
    Outcome copied = HistorySpool(shared).copyTo(HistorySpool(own));
    if (copied)
        copied = source.execute(u"VACUUM INTO ?"_s, {copy});
    if (!copied || !QFile::rename(copy, own))
        QFile::remove(copy);
    return copied;
}

} // namespace relaydeck
