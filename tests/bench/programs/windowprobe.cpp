// Preloaded into a Qt program, this tells when the program paints and when a click arrives, and
// takes orders on standard input. A line is a word, the monotonic time in seconds, and fields,
// with tabs between them. Widgets go by their accessible name, or else by their text.

#include <QAbstractButton>
#include <QAbstractItemView>
#include <QAction>
#include <QApplication>
#include <QElapsedTimer>
#include <QLabel>
#include <QLineEdit>
#include <QScrollBar>
#include <QSocketNotifier>
#include <QTabBar>
#include <QTimer>

#include <array>
#include <chrono>
#include <cstdio>
#include <unistd.h>

namespace {

void say(const char *word, const QStringList &fields = {})
{
    const std::chrono::duration<double> now = std::chrono::steady_clock::now().time_since_epoch();
    std::fputs(
        (QByteArrayList{word, QByteArray::number(now.count(), 'f', 6), fields.join(u'\t').toUtf8()}
             .join('\t')
         + '\n')
            .constData(),
        stdout);
    std::fflush(stdout);
}

QString nameOf(const QWidget &widget)
{
    const bool hasText =
        qobject_cast<const QAbstractButton *>(&widget) || qobject_cast<const QLabel *>(&widget);
    return hasText && widget.accessibleName().isEmpty() ? widget.property("text").toString()
                                                        : widget.accessibleName();
}

template <typename Widget>
Widget &named(const QString &name)
{
    for (QWidget *widget : QApplication::allWidgets()) {
        if (auto *found = qobject_cast<Widget *>(widget);
            found && found->isVisible() && nameOf(*found) == name)
            return *found;
    }
    qFatal("The window shows no \"%s\".", qPrintable(name));
}

/// A list counts only once it has rows.
QString nameOfPainted(const QWidget &widget)
{
    const auto *view = qobject_cast<QAbstractItemView *>(widget.parent());
    if (view && view->viewport() == &widget)
        return view->model()->rowCount() > 0 ? view->accessibleName() : QString();
    return qobject_cast<const QAbstractItemView *>(&widget) ? QString() : nameOf(widget);
}

void trigger(const QString &text)
{
    for (const QWidget *window : QApplication::topLevelWidgets()) {
        for (QAction *action : window->findChildren<QAction *>()) {
            if (action->text() == text)
                return action->trigger();
        }
    }
    qFatal("The window has no \"%s\".", qPrintable(text));
}

class WindowProbe : public QObject
{
public:
    explicit WindowProbe(QObject *parent) : QObject(parent)
    {
        m_tick.setTimerType(Qt::PreciseTimer);
        m_tick.callOnTimeout(
            this, [this] { m_longestStall = std::max(m_longestStall, m_sinceTick.restart()); });
    }

    bool eventFilter(QObject *watched, QEvent *event) override
    {
        if (event->type() == QEvent::MouseButtonRelease && watched->isWindowType())
            say("released");
        if (event->type() != QEvent::Paint || !watched->isWidgetType())
            return false;
        // By then the whole window has been painted and handed to the display.
        if (m_painted.isEmpty())
            QMetaObject::invokeMethod(this, [this] { reportPaint(); }, Qt::QueuedConnection);
        m_painted.append(nameOfPainted(*static_cast<QWidget *>(watched)));
        return false;
    }

private:
    void reportPaint()
    {
        m_painted.removeAll(QString());
        say("painted", std::exchange(m_painted, {}));
        if (m_input)
            return;
        m_input = new QSocketNotifier(STDIN_FILENO, QSocketNotifier::Read, this);
        connect(m_input, &QSocketNotifier::activated, this, [this] {
            std::array<char, 256> line{};
            if (::read(STDIN_FILENO, line.data(), line.size() - 1) > 0)
                say("done", obey(QString::fromUtf8(line.data()).chopped(1).split(u'\t')));
            else
                m_input->setEnabled(false);
        });
    }

    QStringList obey(const QStringList &words)
    {
        const QString &order = words.first();
        if (order == u"where") {
            QApplication::setDoubleClickInterval(0); // The clicks come faster than a hand's.
            const auto &widget = named<QAbstractButton>(words[1]);
            const QPoint centre = widget.mapToGlobal(widget.rect().center());
            return {QString::number(centre.x()), QString::number(centre.y())};
        }
        if (order == u"stalls") {
            m_sinceTick.start();
            m_tick.start(1);
            return {QString::number(std::exchange(m_longestStall, 0))};
        }
        if (order == u"tab") {
            named<QTabBar>(words[1]).setCurrentIndex(words[2].toInt());
        } else if (order == u"press") {
            named<QAbstractButton>(words[1]).click();
        } else if (order == u"row") {
            auto &list = named<QAbstractItemView>(words[1]);
            list.setCurrentIndex(
                list.model()->match(list.model()->index(0, 0), Qt::DisplayRole, words[2]).value(0));
        } else if (order == u"fill") {
            named<QLineEdit>(words[1]).setText(words[2]);
        } else if (order == u"scroll") {
            QScrollBar &bar = *named<QAbstractItemView>(words[1]).verticalScrollBar();
            bar.setValue(qRound(bar.maximum() * words[2].toDouble()));
        } else {
            trigger(words[1]);
        }
        return {};
    }

    QStringList m_painted;
    QSocketNotifier *m_input = nullptr;
    QTimer m_tick;
    QElapsedTimer m_sinceTick;
    qint64 m_longestStall = 0;
};

void installProbe()
{
    qApp->installEventFilter(new WindowProbe(qApp));
}

} // namespace

Q_COREAPP_STARTUP_FUNCTION(installProbe)
