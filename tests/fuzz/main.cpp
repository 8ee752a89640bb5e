// libFuzzer's way in. The variable TARGET chooses what to feed; see scripts/fuzz.

#include "tests/fuzz/targets.h"

#include <QCoreApplication>

extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    static const QCoreApplication application(*argc, *argv);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char *data, std::size_t size)
{
    static const relaydeck::fuzz::Target target =
        relaydeck::fuzz::targets().value(qEnvironmentVariable("TARGET"));
    relaydeck::fuzz::require(target != nullptr, "TARGET names a folder of tests/fuzz/seeds");
    target(QByteArray(data, static_cast<qsizetype>(size)));
    return 0;
}
