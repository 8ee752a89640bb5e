#include "tests/support/suite.h"

#include "app/platform/arguments.h"
#include "app/platform/console.h"

#include <QTemporaryDir>

namespace relaydeck::test {
namespace {

QMap<QString, MakeTest> &registry()
{
    static QMap<QString, MakeTest> tests;
    return tests;
}

} // namespace

bool registerTest(const QMetaObject &type, MakeTest make) noexcept
{
    registry().insert(QString::fromLatin1(type.className()).section(u':', -1), make);
    return true;
}

int runTests(const QStringList &arguments)
{
    installPluralForms();

    // No test, and no program that one starts, may touch the files of the user who runs it.
    const QTemporaryDir home;
    for (const char *variable :
         {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"})
        qputenv(variable, home.path().toLocal8Bit());
    const QTemporaryDir runtime;
    qputenv("XDG_RUNTIME_DIR", runtime.path().toLocal8Bit());

    if (const MakeTest make = registry().value(arguments.value(1)))
        return QTest::qExec(make().get(), arguments.mid(0, 1) + arguments.mid(2));
    int failures = 0;
    for (const MakeTest make : std::as_const(registry()))
        failures += QTest::qExec(make().get(), arguments);
    return failures == 0 ? 0 : 1;
}

QString verdictOf(const Error &error)
{
    return u"%1: %2"_s.arg(QString::number(exitCodeOf(error)), error.shellText());
}

} // namespace relaydeck::test
