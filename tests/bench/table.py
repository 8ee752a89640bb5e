"""The rows of the table in docs/performance.md."""

from statistics import median

misses: list[str] = []


def row(work: str, measured: str, budget: str, holds: bool) -> None:
    print(f"| {work} | {measured} | {budget} | {'holds' if holds else '**misses**'} |", flush=True)
    if not holds:
        misses.append(work)


def ratio_row(
    work: str, ours: list[float], floor: list[float], budget: float, unit: str = "ms"
) -> None:
    """Compares medians."""
    ratio = median(ours) / median(floor)
    measured = f"{median(ours):.1f} {unit}, floor {median(floor):.1f} {unit}: {ratio:.2f} ×"
    row(work, measured, f"{budget} ×", ratio <= budget)


def p99(samples: list[float]) -> float:
    return sorted(samples)[round(0.99 * (len(samples) - 1))]
