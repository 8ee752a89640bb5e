#pragma once

#include "app/workspace/chart.h"

#include <QWidget>

class QLineEdit;
class QTreeWidget;
class QTreeWidgetItem;

namespace relaydeck {

class Backend;
class Board;

/// A list of all channels with a search, in which those of a chart are ticked.
class ChannelChooser final : public QWidget
{
    Q_OBJECT

public:
    explicit ChannelChooser(Backend &backend);

    void setChart(const Chart &chart);

signals:
    void edited(const relaydeck::Chart &chart);

protected:
    void showEvent(QShowEvent * /*event*/) override { fill(); }

private:
    void fill();
    /// Those that the user has named come first.
    void addRows(const Board &board, bool areNamed, const QStringList &words);
    void showTicks();
    void take(const QTreeWidgetItem *row, int column);

    Backend &m_backend;
    Chart m_chart;
    Chart m_chartAtPress;
    QLineEdit *m_search;
    QTreeWidget *m_list;
    QMap<ChannelKey, QTreeWidgetItem *> m_rows;
};

} // namespace relaydeck
