#pragma once

#include "app/backend/backend.h"
#include "app/device/boardtype.h"
#include "ui/dialogs/formdialog.h"
#include "ui/widgets/theme.h"

class QCheckBox;

class QLineEdit;
class QPushButton;

namespace relaydeck {

class Board;
class PortChooser;
class ScanPane;
class TypeChooser;
class ValuesForm;

/// Asks for a board's type, port and name, and adds it to the workspace. It opens a port only
/// to scan or to test it.
class AddBoardDialog final : public FormDialog
{
    Q_OBJECT

public:
    /// With a board, the dialog edits its connection and name, and keeps its channel names.
    AddBoardDialog(QWidget *parent, Backend &backend, const Board *board = nullptr);

    /// For a workspace without a file: a real board is passed to `receiver` instead of being added.
    void divertRealBoards(const std::function<void(const BoardConfig &)> &receiver);

    /// For a Modbus device with no dialect of its own.
    void browseRegisters();

private:
    BoardConfig config() const;
    void showType();
    void showSummary();
    void openDeviceFile();
    void useDevice(const QString &stored);
    void test();
    void read();
    void showTestResult(const QString &text, Tone tone);
    Reply change();

    Backend &m_backend;
    TypeChooser *m_type;
    Label *m_summary;
    PortChooser *m_port;
    QLineEdit *m_name;
    ScanPane *m_scan;
    QCheckBox *m_assumeLast;
    QPushButton *m_test;
    Label *m_testResult;
    QPushButton *m_browse;
    RequestId m_testing = 0;
    /// After a test that has found gauges, it keeps their values live.
    Timer m_nextRead{m_backend.clock(), [this] { read(); }};
    /// The original configuration of the board being edited; unset when adding one.
    std::optional<BoardConfig> m_old;
    /// The form as it was when the dialog opened.
    BoardConfig m_shown;
    ValuesForm *m_options = nullptr;
    /// The warning already shown about what the change would break. The next Change goes ahead.
    QString m_shownWarning;
};

} // namespace relaydeck
