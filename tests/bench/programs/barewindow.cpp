// The floors for the window: a QMainWindow of its size, with no library but Qt Widgets.
// Usage: bare-window               empty
//        bare-window button PORT   one button for a K8090's first relay
//        bare-window count PORT    counts slcan frames, and shows the count 30 times a second

#include "tests/bench/programs/bareport.h"

#include <QApplication>
#include <QLabel>
#include <QMainWindow>
#include <QPushButton>
#include <QSocketNotifier>
#include <QTimer>

#include <optional>

namespace {

template <typename Handler>
void onBytes(const BarePort &port, QWidget *widget, Handler handler)
{
    auto *notifier = new QSocketNotifier(port.descriptor(), QSocketNotifier::Read, widget);
    QObject::connect(notifier, &QSocketNotifier::activated, widget,
                     [&port, handler] { handler(port.read()); });
}

QWidget *makeButton(const BarePort &port)
{
    auto *button = new QPushButton;
    button->setAccessibleName(QStringLiteral("1 Relay 1"));
    button->setFixedSize(button->fontMetrics().height() * QSize(8, 4));
    QObject::connect(button, &QPushButton::released, button, [&port, isOn = false]() mutable {
        isOn = !isOn;
        port.write(QByteArray::fromHex(isOn ? "04 11 01 00 00 EA 0F" : "04 12 01 00 00 E9 0F"));
    });
    onBytes(port, button, [button](const QByteArray &report) {
        button->setText(QString::fromLatin1(report.toHex()));
    });
    return button;
}

QWidget *makeCounter(const BarePort &port)
{
    static qsizetype frames = 0;
    auto *label = new QLabel;
    label->setFixedSize(label->fontMetrics().height() * QSize(8, 2));
    onBytes(port, label, [](const QByteArray &lines) { frames += lines.count('\r'); });
    auto *timer = new QTimer(label);
    timer->callOnTimeout(label, [label] { label->setText(QString::number(frames)); });
    timer->start(1000 / 30);
    return label;
}

} // namespace

int main(int argc, char *argv[])
{
    const QApplication application(argc, argv);
    std::optional<BarePort> port;
    QMainWindow window;
    if (argc == 3) {
        port.emplace(argv[2]);
        window.setCentralWidget(QByteArray(argv[1]) == "button" ? makeButton(*port)
                                                                : makeCounter(*port));
    }
    window.resize(window.fontMetrics().height() * QSize(86, 57));
    window.show();
    return QApplication::exec();
}
