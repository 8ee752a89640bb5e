#include "app/backend/workspacebackend.h"
#include "app/platform/systemclock.h"
#include "app/workspace/workspacefile.h"
#include "tests/bench/bench.h"
#include "ui/window/mainwindow.h"

#include <QAction>
#include <QLineEdit>
#include <QListView>
#include <QScrollBar>
#include <QTabBar>
#include <QTemporaryDir>

namespace relaydeck::bench {
namespace {

constexpr int ruleCount = 1000;

WorkspaceConfig manyRules()
{
    WorkspaceConfig config{
        .boards = {{.config = {.name = u"Bench"_s, .type = u"k8090"_s, .port = simulatedPort}}}};
    const QStringList triggers{u"input 1 on"_s, u"at 06:30 weekdays"_s, u"at sunset"_s,
                               u"relay 8 on for 5min"_s};
    config.automation.location = Location{50.9, 4.4};
    for (int number = 0; number < ruleCount; ++number)
        config.automation.rules.append(
            {.name = u"Rule %1"_s.arg(number),
             .when = triggers.at(number % triggers.size()),
             .script = u"pulse %1 %2s\nwait 1min\noff 8"_s.arg(number % 7 + 1).arg(number + 1),
             .conditions = {u"input 2 off"_s}});
    return config;
}

void measureStall(const QString &what, int steps, const std::function<void(int)> &step)
{
    const StallMeter stalls;
    for (int count = 0; count < steps; ++count) {
        step(count);
        spin(steps > 1 ? 100ms : 1s);
    }
    printRow(u"1,000 rules: %1"_s.arg(what), u"longest stall %1 ms"_s.arg(stalls.worst), u"50 ms"_s,
             stalls.worst <= 50);
}

} // namespace

void measureRules()
{
    const QTemporaryDir folder;
    const QString path = folder.filePath(u"rules.json"_s);
    await(Reply::ready(writeWorkspace(path, manyRules().toJson())));
    SystemClock clock;
    WorkspaceBackend backend(clock, WorkspaceBackend::Use::Window);
    await(backend.open(path));
    await(backend.runAutomation());
    MainWindow window(backend);
    window.show();
    spin(2s);

    measureStall(u"opening the page"_s, 1, [&window](int) {
        for (QAction *action : window.findChildren<QAction *>()) {
            if (action->text() == u"&Automation")
                action->trigger();
        }
    });
    QScrollBar &bar = *named<QListView>(window, u"Cards"_s).verticalScrollBar();
    measureStall(u"scrolling and filtering"_s, 40, [&](int step) {
        if (step < 20)
            bar.setValue(bar.maximum() * step / 19);
        else
            named<QLineEdit>(window, u"Find"_s)
                .setText(QStringList{u"sunset"_s, u"nothing"_s, u"rule 9"_s, {}}.at(step % 4));
    });
    measureStall(u"switching one off"_s, 1,
                 [&backend](int) { backend.edit(edit::EnableRule{u"Rule 1"_s, false}); });
    measureStall(u"drawing the week"_s, 1, [&window](int) {
        auto &tabs = named<QTabBar>(window, u"Automation"_s);
        tabs.setCurrentIndex(tabs.count() - 1);
    });
    await(backend.close());
}

} // namespace relaydeck::bench
