// Preloaded into a Qt program, this prints a line each time that it has painted something.

#include <QCoreApplication>
#include <QEvent>

#include <cstdio>
#include <utility>

namespace {

class PaintProbe : public QObject
{
public:
    using QObject::QObject;

    bool eventFilter(QObject * /*watched*/, QEvent *event) override
    {
        if (event->type() == QEvent::Paint && !std::exchange(m_painting, true))
            QMetaObject::invokeMethod(this, [this] { report(); }, Qt::QueuedConnection);
        return false;
    }

private:
    void report()
    {
        m_painting = false;
        std::puts("painted");
        std::fflush(stdout);
    }

    bool m_painting = false;
};

void installProbe()
{
    QCoreApplication::instance()->installEventFilter(new PaintProbe(QCoreApplication::instance()));
}

} // namespace

Q_COREAPP_STARTUP_FUNCTION(installProbe)
