// The floor for relaydeck-cli: it loads the same libraries, and does nothing.

#include <QCoreApplication>

int main(int argc, char *argv[])
{
    const QCoreApplication application(argc, argv);
}
