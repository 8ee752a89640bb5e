#pragma once

#include "app/backend/backend.h"
#include "ui/dialogs/formdialog.h"

class QComboBox;
class QLineEdit;
class QSpinBox;
class QTableWidget;

namespace relaydeck {

/// Reads a range of a Modbus device's registers over and over, and shows each as every type. A
/// click on a value makes a point of it. It only reads.
class RegisterBrowser final : public FormDialog
{
    Q_OBJECT

public:
    RegisterBrowser(QWidget *parent, Backend &backend, BoardConfig board);
    ~RegisterBrowser() override;

signals:
    /// The board's device file with the new points, as the option `device` has it.
    void made(const QString &stored);

private:
    enum Column { Name, Factor, Unit, Reading, Place };

    void restart();
    void read();
    void showDump(const modbus::RegisterDump &dump);
    void addPoint(int row, int column);
    void showReadings();
    QList<modbus::Point> points() const;
    Result<QString> draft() const;
    void saveAsFile();

    Backend &m_backend;
    BoardConfig m_board;
    QComboBox *m_table;
    QLineEdit *m_first;
    QSpinBox *m_count;
    Label *m_status;
    QTableWidget *m_values;
    QTableWidget *m_chosen;
    QLineEdit *m_name;
    modbus::RegisterDump m_dump;
    /// One for each row of `m_chosen`, which has its name, factor and unit.
    QList<modbus::Point> m_points;
    std::optional<RequestId> m_request;
    Timer m_nextRead{m_backend.clock(), [this] { read(); }};
};

} // namespace relaydeck
