#include "tests/support/suite.h"
#include "ui/widgets/theme.h"

#include <QApplication>

int main(int argc, char *argv[])
{
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    relaydeck::applyTheme(relaydeck::Theme::Light);
    return relaydeck::test::runTests(QCoreApplication::arguments());
}
