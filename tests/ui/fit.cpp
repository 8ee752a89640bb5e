#include "app/backend/localbackend.h"
#include "app/boards/devices/devicefile.h"
#include "app/mqtt/bridge.h"
#include "tests/support/everytype.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"
#include "ui/dialogs/mqttdialog.h"
#include "ui/panel/relayswitch.h"
#include "ui/panel/tile.h"
#include "ui/widgets/dialogguard.h"
#include "ui/widgets/label.h"
#include "ui/window/mainwindow.h"
#include "ui/window/sidebar.h"
#include "ui/window/usersettings.h"

#include <QAbstractItemView>
#include <QComboBox>
#include <QContextMenuEvent>
#include <QDialog>
#include <QJsonDocument>
#include <QLineEdit>
#include <QMenu>
#include <QMenuBar>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QTabBar>
#include <QTranslator>

namespace relaydeck::test {
namespace {

/// With PSEUDO set, every text is 40 % longer, and in brackets.
bool isPseudo()
{
    return qEnvironmentVariableIsSet("PSEUDO");
}

class PseudoTranslator final : public QTranslator
{
public:
    using QTranslator::QTranslator;
    bool isEmpty() const override { return false; }

    QString translate(const char *context, const char *source, const char * /*disambiguation*/,
                      int /*count*/) const override
    {
        const QString text = QString::fromUtf8(source);
        if (text.startsWith(u"Ctrl+")
            || QByteArrayList{"QShortcut", "QGuiApplication"}.contains(context))
            return {};
        const qsizetype extra = std::max<qsizetype>(0, (text.size() * 4 + 9) / 10 - 2);
        return u'[' + text + u"enao tiru "_s.repeated(extra).left(extra) + u']';
    }
};

QStringList textsOf(const QWidget &widget)
{
    QStringList texts;
    if (const auto *label = qobject_cast<const QLabel *>(&widget))
        texts.append(label->text());
    if (const auto *button = qobject_cast<const QAbstractButton *>(&widget))
        texts << button->text() << button->toolTip();
    if (const auto *line = qobject_cast<const QLineEdit *>(&widget))
        texts.append(line->placeholderText());
    const auto *tabs = qobject_cast<const QTabBar *>(&widget);
    for (int tab = 0; tabs && tab < tabs->count(); ++tab)
        texts.append(tabs->tabText(tab));
    const auto *box = qobject_cast<const QComboBox *>(&widget);
    for (int item = 0; box && item < box->count(); ++item)
        texts.append(box->itemText(item));
    for (const QAction *action : widget.actions())
        texts.append(action->text());
    return texts;
}

/// A label that takes what room is left may end in an ellipsis: its tooltip has the rest.
bool isCut(const QWidget &widget)
{
    if (const auto *label = qobject_cast<const QLabel *>(&widget)) {
        if (label->wordWrap())
            return label->height() < label->heightForWidth(label->width());
        return label->sizePolicy().horizontalPolicy() != QSizePolicy::Ignored
               && label->width() + 1 < label->sizeHint().width();
    }
    if (const auto *area = qobject_cast<const QScrollArea *>(&widget))
        return area->horizontalScrollBar()->maximum() > 0;
    const auto *button = qobject_cast<const QAbstractButton *>(&widget);
    return ((button && !button->text().isEmpty()) || qobject_cast<const QTabBar *>(&widget))
           && widget.width() < widget.sizeHint().width();
}

/// Goes through a window of 1024 by 600 by the types of its controls, whatever their words.
struct Tour {
    explicit Tour(const WorkspaceConfig &config)
    {
        if (const Outcome stored = station.store().replace(config); !stored)
            qFatal("%s", qPrintable(stored.error().message));
        // Names of products, ports, units, and the user's own names.
        QStringList names{
            u"Modbus|Velleman K8090|ByVac BV4111|Loxone( Relay)? Extension|^sim .*|^/dev/.*|min\\b|bar\\b"_s};
        const QString json = QString::fromUtf8(QJsonDocument(config.toJson()).toJson());
        for (const auto &name :
             QRegularExpression(uR"re("(?:name|text)": "(.*)")re"_s).globalMatch(json))
            names.append(name.captured(1));
        for (const QString &device : builtInDevices())
            names.append(findDevice(device)->name);
        std::ranges::sort(names, std::greater(), &QString::size);
        given.setPattern(names.join(u'|'));
        backend.ask(request::RunAutomation());
        window.resize(screenSize);
        window.show();
        clock.advance(3s);
    }

    void inspect(QWidget &top)
    {
        clock.advance(50ms);
        QCoreApplication::processEvents();
        if (top.width() > screenSize.width() || top.height() > screenSize.height())
            faults.append(u"too large: %1, %2 x %3"_s.arg(top.windowTitle())
                              .arg(top.width())
                              .arg(top.height()));
        static const QRegularExpression word(u"[A-Za-z]{3}"_s);
        for (const QWidget *widget : top.findChildren<QWidget *>() + QList{&top}) {
            if (!widget->isVisible() || widget->window() != &top)
                continue;
            const QString name =
                u"%1 %2"_s.arg(QLatin1StringView(widget->metaObject()->className()),
                               textsOf(*widget).value(0, widget->accessibleName()));
            const QWidget *parent = widget->isWindow() ? nullptr : widget->parentWidget();
            const bool scrolls =
                parent && qobject_cast<const QAbstractScrollArea *>(parent->parentWidget());
            if (isCut(*widget)
                || (parent && !scrolls && !widget->size().isEmpty()
                    && !parent->rect().contains(widget->geometry())))
                faults.append(u"cut: "_s + name);
            for (QString text : textsOf(*widget)) {
                if ((isPseudo() && !text.contains(u'[') && text.remove(given).contains(word))
                    || (!isPseudo() && text.contains(u"(s)")) || text.contains(u" --"))
                    faults.append(u"untranslated, or with a flag: "_s + text);
            }
        }
    }

    void visitTabs()
    {
        for (QTabBar *tabs : window.findChildren<QTabBar *>()) {
            for (int tab = tabs->count() - 1; tab >= 0 && tabs->isVisible(); --tab) {
                tabs->setCurrentIndex(tab);
                inspect(window);
            }
        }
    }

    /// Opens each dialog that an entry with an ellipsis leads to, once.
    void visit(QMenu &menu)
    {
        for (QAction *action : menu.actions()) {
            if (action->menu())
                visit(*action->menu());
            if (!action->isEnabled() || !action->text().contains(u'…')
                || visited.contains(action->text()))
                continue;
            visited.insert(action->text());
            action->trigger();
            // The innermost first, since it goes with the dialog that has opened it.
            QList<QPointer<QDialog>> opened;
            for (QDialog *dialog : window.findChildren<QDialog *>())
                opened.prepend(dialog);
            for (const QPointer<QDialog> &dialog : std::as_const(opened)) {
                if (!dialog)
                    continue;
                if (dialog->isVisible() && !dialog->inherits("QFileDialog")) {
                    ++dialogs;
                    inspect(*dialog);
                }
                dialog->reject();
            }
        }
    }

    void visitMenus()
    {
        for (const QAction *menu : window.menuBar()->actions())
            visit(*menu->menu());
        for (Tile *tile : window.findChildren<Tile *>()) {
            if (!tile->isVisible() || tile->subject().channel.index > 1)
                continue;
            QContextMenuEvent opening(QContextMenuEvent::Keyboard, {}, {});
            QCoreApplication::sendEvent(tile, &opening);
            auto *menu = qobject_cast<QMenu *>(QApplication::activePopupWidget());
            menu->setAttribute(Qt::WA_DeleteOnClose, false);
            inspect(*menu);
            visit(*menu);
            menu->close();
        }
    }

    static constexpr QSize screenSize{1024, 600};
    ManualClock clock;
    Station station{clock};
    LocalBackend backend{station, {Client::Role::Window}};
    MainWindow window{backend, MainWindow::Kind::Demo};
    QRegularExpression given;
    QSet<QString> visited;
    QStringList faults;
    int dialogs = 0;
};

class Fit : public QObject
{
    Q_OBJECT

private slots:
    void initTestCase()
    {
        if (isPseudo())
            QCoreApplication::installTranslator(new PseudoTranslator(this));
    }

    void cleanup()
    {
        const Reply forgotten = UserSettings::update([](UserSettings &settings) { settings = {}; });
        VERIFY_SOON(forgotten.isFinished());
    }

    void nothingIsClippedOrUntranslatedOnASmallScreen()
    {
        WorkspaceConfig config = everyTypeConfig();
        config.boards[0].channels[ChannelId::relay(1)].name = u"Greenhouse window opener"_s;
        Tour tour(config);
        auto *sidebar = tour.window.findChild<Sidebar *>();
        for (int page = 0; page < sidebar->count(); ++page) {
            sidebar->setCurrentRow(page);
            tour.visitMenus();
            tour.visitTabs();
        }
        // A demo has no bridge, and does not offer this dialog.
        const std::unique_ptr<Bridge> bridge = mqtt::makeBridge(tour.clock, u"/tour.json"_s, {});
        tour.station.setBridge(bridge.get());
        const Reply named = bridge->configure({.node = u"n1"_s}); // Not this computer's name.
        VERIFY_SOON(named.isFinished());
        VERIFY_OK(named.result());
        openMqttDialog(&tour.window, tour.backend);
        VERIFY_SOON(frontDialog());
        tour.inspect(*frontDialog());
        QCOMPARE_GE(tour.dialogs, 16);
        tour.faults.removeDuplicates();
        QVERIFY2(tour.faults.isEmpty(), qPrintable(tour.faults.mid(0, 12).join(u'\n')));
    }

    void compactAndLargeTilesAreWholeToo()
    {
        Tour tour(everyTypeConfig());
        for (const Density density : {Density::Compact, Density::Large}) {
            tour.window.findChild<Tile *>()->context().setLook({density, false, true});
            tour.visitTabs();
        }
        QVERIFY2(tour.faults.isEmpty(), qPrintable(tour.faults.mid(0, 12).join(u'\n')));
    }

    void compactTilesShow64RelaysAtOnceOnASmallScreen()
    {
        WorkspaceConfig config;
        for (int number = 1; number <= 8; ++number)
            config.boards.append(
                {{.name = u"Rack %1"_s.arg(number), .type = u"k8090"_s, .port = simulatedPort},
                 {{ChannelId::relay(4), {u"Device power"_s}}}});
        UserSettings::update(
            [](UserSettings &settings) { settings.isCompact = settings.isMonitorFolded = true; });
        Tour tour(config);
        QCOMPARE(std::ranges::count_if(tour.window.findChildren<RelaySwitch *>(),
                                       [](const QWidget *relay) {
                                           return relay->visibleRegion().boundingRect()
                                                  == relay->rect();
                                       }),
                 64);
    }
};

const bool fit = registered<Fit>();

} // namespace
} // namespace relaydeck::test

#include "fit.moc"
