#pragma once

namespace relaydeck {

class Board;

/// What the middle of the window shows.
struct Page {
    enum class Kind { Favourites, Overview, Charts, Alarms, Automation, Board };

    Kind kind = Kind::Overview;
    Board *board = nullptr;

    bool operator==(const Page &) const = default;
};

} // namespace relaydeck
