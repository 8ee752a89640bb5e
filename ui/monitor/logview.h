#pragma once

#include <QTableView>

namespace relaydeck {

class AbstractLogModel;

/// Shows a log, and follows its tail unless the user has scrolled away. Copy takes whole rows.
class LogView final : public QTableView
{
    Q_OBJECT

public:
    /// The widths, in lines of text, are for all columns but the last.
    LogView(AbstractLogModel &model, const QList<double> &widths);

    void copySelection() const;

protected:
    void keyPressEvent(QKeyEvent *event) override;

private:
    bool m_following = true;
};

} // namespace relaydeck
