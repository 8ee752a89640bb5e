#pragma once

namespace relaydeck {

class Board;

/// What the middle of the window shows.
struct Page {
    enum class Kind { Own, Overview, Charts, Alarms, Automation, Board };

    Kind kind = Kind::Overview;
    Board *board = nullptr;
    /// Of one of the user's own pages.
    int place = 0;

    bool operator==(const Page &) const = default;
};

} // namespace relaydeck
