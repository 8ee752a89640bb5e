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
    dialogs/computerdialog.cpp
    dialogs/favouritesdialog.cpp
    dialogs/files.cpp
    dialogs/formdialog.cpp
    dialogs/gaugedialog.cpp
    dialogs/historydialog.cpp
    dialogs/mqttdialog.cpp
    dialogs/portchooser.cpp
    dialogs/portwatcher.cpp
    dialogs/questions.cpp
    dialogs/safetydialog.cpp
    dialogs/scanpane.cpp
    dialogs/scriptpane.cpp
    dialogs/tabledialog.cpp
    dialogs/typechooser.cpp
    monitor/activitiespane.cpp
    monitor/eventexport.cpp
    monitor/eventfilters.cpp
    monitor/eventmodel.cpp
    monitor/eventspane.cpp
    monitor/frameinspector.cpp
    monitor/framemodel.cpp
    monitor/framespane.cpp
    monitor/hexdialog.cpp
    monitor/logview.cpp
    monitor/monitor.cpp
    monitor/monitorpane.cpp
    monitor/monitorsplitter.cpp
    monitor/timelinepane.cpp
    monitor/timelineplot.cpp
    panel/accessibility.cpp
    panel/actiontile.cpp
    panel/analogoutput.cpp
    panel/boardaccess.cpp
    panel/boardheader.cpp
    panel/boardpanel.cpp
    panel/boardtroubles.cpp
    panel/channelfooter.cpp
    panel/channeltile.cpp
    panel/gauge.cpp
    panel/inputled.cpp
    panel/inputtile.cpp
    panel/namelabel.cpp
    panel/panelcontext.cpp
    panel/reasonline.cpp
    panel/relaycommands.cpp
    panel/relayselection.cpp
    panel/relayswitch.cpp
    panel/relaytile.cpp
    panel/simulatorcontrols.cpp
    panel/tile.cpp
    panel/troubleline.cpp
    settings/actionscard.cpp
    settings/channelsettings.cpp
    settings/sectioncard.cpp
    settings/settingeditor.cpp
    settings/settingspage.cpp
    settings/settingstransfer.cpp
    settings/valuesform.cpp
    settings/writing.cpp
    widgets/card.cpp
    widgets/dialogguard.cpp
    widgets/flatstyle.cpp
    widgets/flowlayout.cpp
    widgets/icons.cpp
    widgets/label.cpp
    widgets/mouseguard.cpp
    widgets/theme.cpp
    widgets/tilelayout.cpp
    widgets/timetext.cpp
    widgets/toolbutton.cpp
    window/alloffbutton.cpp
    window/boardmenu.cpp
    window/boardpage.cpp
    window/editmenu.cpp
    window/favouritespage.cpp
    window/filemenu.cpp
    window/findables.cpp
    window/helpmenu.cpp
    window/mainwindow.cpp
    window/navigator.cpp
    window/notification.cpp
    window/openworkspace.cpp
    window/overviewpage.cpp
    window/pages.cpp
    window/quickfind.cpp
    window/selectionbar.cpp
    window/sidebar.cpp
    window/startpage.cpp
    window/stationtroubles.cpp
    window/topbar.cpp
    window/usersettings.cpp
    window/viewmenu.cpp
    window/windowcontroller.cpp
)
target_link_libraries(relaydeck_ui PUBLIC relaydeck_app Qt6::Svg Qt6::Widgets
    PRIVATE Qt6::DBus Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
target_compile_definitions(relaydeck_ui PRIVATE QCUSTOMPLOT_USE_LIBRARY)
target_precompile_headers(relaydeck_ui PRIVATE
    <QApplication> <QBoxLayout> <QDateTime> <QDialog> <QLabel> <QLineEdit> <QMenu> <QPainter>
    <QPointer> <QPushButton> <QTimer> <coroutine> <deque> <functional> <map> <variant>)

add_executable(relaydeck main.cpp)
target_link_libraries(relaydeck PRIVATE relaydeck_ui)
file(GLOB icons CONFIGURE_DEPENDS ../resources/icons/*.svg)
qt_add_resources(relaydeck_ui icons PREFIX / BASE ../resources FILES ../resources/relaydeck.svg ${icons})
unite_by_folder(relaydeck_ui)
