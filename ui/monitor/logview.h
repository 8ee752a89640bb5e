#pragma once

#include <QTableView>

namespace relaydeck {

/// Shows a log in whole rows, and keeps the newest in sight unless the user has scrolled away. Copy
/// takes whole rows.
class LogView final : public QTableView
{
    Q_OBJECT

public:
    enum class Newest { AtTop, AtBottom };

    LogView(QAbstractItemModel &model, Newest newest);

    /// In lines of text, for all columns but the last.
    void setColumnWidths(const QList<double> &widths);
    void copySelection() const;

protected:
    void keyPressEvent(QKeyEvent *event) override;
    void updateGeometries() override;

private:
    bool m_following = true;
};

} // namespace relaydeck
