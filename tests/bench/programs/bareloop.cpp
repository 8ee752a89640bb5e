// The floor for relaydeck-cli: an empty Qt Core program that makes its exchanges on all ports at
// once, and prints a line.
// Usage: bare-loop HEX:REPLY_SIZE,HEX:REPLY_SIZE... PORT...

#include "tests/bench/programs/bareport.h"

#include <QCoreApplication>

#include <cstdio>
#include <list>

int main(int argc, char *argv[])
{
    const QCoreApplication application(argc, argv);
    const std::list<BarePort> ports(argv + 2, argv + argc);
    for (const QByteArray &exchange : QByteArray(argv[1]).split(',')) {
        const QByteArrayList parts = exchange.split(':');
        for (const BarePort &port : ports)
            port.write(QByteArray::fromHex(parts.first()));
        for (const BarePort &port : ports) {
            for (qsizetype missing = parts.last().toInt(); missing > 0;)
                missing -= port.read().size();
        }
    }
    std::puts("done");
    std::fflush(stdout);
}
