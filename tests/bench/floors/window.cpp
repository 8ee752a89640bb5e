// The floor for the window: an empty one of about its size, with no library but Qt Widgets.

#include <QApplication>
#include <QMainWindow>

int main(int argc, char *argv[])
{
    const QApplication application(argc, argv);
    QMainWindow window;
    window.resize(window.fontMetrics().height() * QSize(76, 50));
    window.show();
    return QApplication::exec();
}
