add_library(relaydeck_ui STATIC
    automation/automationbar.cpp
    automation/automationpage.cpp
    automation/carddelegate.cpp
    automation/cardmodel.cpp
    automation/editorrow.cpp
    automation/fields.cpp
    automation/hostingline.cpp
    automation/interlockeditor.cpp
    automation/itemeditor.cpp
    automation/rowlist.cpp
    automation/runningstrip.cpp
    automation/sceneeditor.cpp
    automation/scripteditors.cpp
    automation/steprow.cpp
    automation/weekview.cpp
    automation/whenfields.cpp
    dialogs/addboarddialog.cpp
    dialogs/closedialog.cpp
    dialogs/files.cpp
    dialogs/formdialog.cpp
    dialogs/historydialog.cpp
    dialogs/questions.cpp
    dialogs/safetydialog.cpp
    dialogs/scanpane.cpp
    dialogs/scriptpane.cpp
    dialogs/tabledialog.cpp
    monitor/activitiespane.cpp
    monitor/eventmodel.cpp
    monitor/eventspane.cpp
    monitor/frameinspector.cpp
    monitor/framemodel.cpp
    monitor/framespane.cpp
    monitor/hexdialog.cpp
    monitor/logmodel.cpp
    monitor/logview.cpp
    monitor/monitordock.cpp
    monitor/monitorpane.cpp
    monitor/timelinepane.cpp
    monitor/timelineplot.cpp
    panel/accessibility.cpp
    panel/analogoutput.cpp
    panel/boardaccess.cpp
    panel/boardbanners.cpp
    panel/boardheader.cpp
    panel/boardpanel.cpp
    panel/channelfooter.cpp
    panel/gauge.cpp
    panel/inputled.cpp
    panel/inputstrip.cpp
    panel/morebutton.cpp
    panel/namelabel.cpp
    panel/relayswitch.cpp
    panel/relaytile.cpp
    panel/simulatorcontrols.cpp
    panel/startingstatebanner.cpp
    settings/actionscard.cpp
    settings/sectioncard.cpp
    settings/settingeditor.cpp
    settings/settingspage.cpp
    settings/valuesform.cpp
    widgets/banner.cpp
    widgets/card.cpp
    widgets/flatstyle.cpp
    widgets/flowlayout.cpp
    widgets/label.cpp
    widgets/mouseguard.cpp
    widgets/theme.cpp
    widgets/tilelayout.cpp
    window/alloffbutton.cpp
    window/boardmenu.cpp
    window/boardpage.cpp
    window/editmenu.cpp
    window/filemenu.cpp
    window/helpmenu.cpp
    window/mainwindow.cpp
    window/openworkspace.cpp
    window/pages.cpp
    window/sidebar.cpp
    window/startpage.cpp
    window/stationbanners.cpp
    window/usersettings.cpp
    window/viewmenu.cpp
    window/windowcontroller.cpp
)
target_link_libraries(relaydeck_ui PUBLIC relaydeck_app Qt6::Widgets
    PRIVATE QCustomPlotQt6::QCustomPlotQt6 Qt6::PrintSupport)
target_compile_definitions(relaydeck_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
target_precompile_headers(relaydeck_ui PRIVATE
    <QApplication> <QBoxLayout> <QDateTime> <QDialog> <QLabel> <QLineEdit> <QMenu> <QPainter>
    <QPointer> <QPushButton> <QTimer> <coroutine> <deque> <functional> <map> <variant>)

add_executable(relaydeck main.cpp)
target_link_libraries(relaydeck PRIVATE relaydeck_ui)
# Rendered from relaydeck.svg, since the SVG engine would cost the window a MiB of memory.
qt_add_resources(relaydeck icon PREFIX / BASE ../resources FILES ../resources/relaydeck.png)
unite_by_folder(relaydeck_ui)
