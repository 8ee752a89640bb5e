#include "app/core/background.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"

#include <QDir>

#include <future>
#include <malloc.h>

/// Only there under AddressSanitizer, whose heap the C library does not see.
extern "C" [[gnu::weak]] std::size_t __sanitizer_get_current_allocated_bytes(); // NOLINT

namespace relaydeck::test {

/// LeakSanitizer finds what is lost. These find what is kept.
class Growth : public QObject
{
    Q_OBJECT

    static qint64 heapInUse()
    {
        if (__sanitizer_get_current_allocated_bytes)
            return static_cast<qint64>(__sanitizer_get_current_allocated_bytes());
        // The C library counts each thread's cache of small blocks as in use, so those are filled
        // up.
        const auto fillCache = [] {
            for (std::size_t size = 16; size <= 1032; size += 8)
                const std::vector<std::vector<char>> blocks(16, std::vector<char>(size));
        };
        std::promise<void> filled;
        Worker::shared().start([&] {
            fillCache();
            filled.set_value();
        });
        filled.get_future().wait();
        fillCache();
        return static_cast<qint64>(mallinfo2().uordblks);
    }

    static qsizetype openFiles()
    {
        return QDir(u"/proc/self/fd"_s).entryList(QDir::AllEntries | QDir::System).size();
    }

    /// The first rounds fill caches. After them, 16 bytes kept in each round would fail.
    static void verifyNoGrowth(Rig &rig, int rounds, const std::function<void(int)> &round)
    {
        constexpr int warmUp = 60;
        qint64 heap = 0;
        qsizetype files = 0;
        for (int count = -warmUp; count < rounds && !QTest::currentTestFailed(); ++count) {
            if (count == 0) {
                heap = heapInUse(); // It starts the worker, which opens a file.
                files = openFiles();
            }
            round(count + warmUp);
            rig.events.clear();
            rig.switches.clear();
            rig.takeSent();
        }
        const qint64 growth = heapInUse() - heap;
        QVERIFY2(growth < 16 * qint64(rounds), qPrintable(u"%1 bytes more"_s.arg(growth)));
        QCOMPARE(openFiles(), files);
    }

    static void addTypes()
    {
        QTest::addColumn<QString>("type");
        for (const char *type : {"k8090", "relay55", "bv4111", "loxone-extension"})
            QTest::newRow(type) << type;
    }

private slots:
    void aThousandReconnectsLeaveNothingBehind_data() { addTypes(); }
    void aThousandReconnectsLeaveNothingBehind()
    {
        QFETCH(QString, type);
        Rig rig(type);
        rig.connect();
        verifyNoGrowth(rig, 1000, [&rig](int) {
            const Reply cutOff = rig.start(u"set none"_s);
            rig.control(u"unplug"_s);
            QVERIFY(rig.waitFor(LinkState::Offline));
            QVERIFY(cutOff.isFinished());
            rig.control(u"replug"_s);
            QVERIFY(rig.waitFor(LinkState::Online));
        });
    }

    void boardsComeAndGoWithRequestsInFlight_data() { addTypes(); }
    void boardsComeAndGoWithRequestsInFlight()
    {
        QFETCH(QString, type);
        Rig rig(type);
        verifyNoGrowth(rig, 200, [&rig](int round) {
            if (round % 2 == 0)
                rig.connect();
            QList<Reply> replies;
            for (const char16_t *line :
                 {u"set 1", u"pulse 2 1500ms", u"status", u"on 3 --after 100h", u"toggle 4"})
                replies.append(rig.start(QString::fromUtf16(line)));
            rig.clock.advance(Millis(round % 20 * 3));
            rig.restart();
            QVERIFY(std::all_of(replies.cbegin(), replies.cend(), std::mem_fn(&Reply::isFinished)));
        });
    }
};

const bool growth = registered<Growth>();

} // namespace relaydeck::test

#include "growth.moc"
