"""compare_assets.py FOLDER...: holds what inspect-assets.sh saved on other systems against the
first folder. Prints each difference, and fails if there is one."""
import json
import math
import sys
from pathlib import Path
from typing import Iterator

# Summaries round to a millimetre or a millisecond, and a last digit may tip either way.
ABSOLUTE_TOLERANCE = 0.0015
RELATIVE_TOLERANCE = 1e-4


def differences(place: str, one: object, other: object) -> Iterator[str]:
    if isinstance(one, dict) and isinstance(other, dict):
        for key in sorted(one.keys() | other.keys()):
            yield from differences(f"{place}.{key}", one.get(key), other.get(key))
    elif isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        for index, pair in enumerate(zip(one, other)):
            yield from differences(f"{place}[{index}]", *pair)
    elif isinstance(one, (int, float)) and isinstance(other, (int, float)):
        if not math.isclose(one, other, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE):
            yield f"{place}: {one} and {other}"
    elif one != other:
        yield f"{place}: {str(one)[:200]} and {str(other)[:200]}"


def load(folder: str) -> dict[str, object]:
    return {path.stem: json.loads(path.read_bytes() or '"crashed"')
            for path in Path(folder).glob("*.json")}


def main() -> int:
    first, *others = sys.argv[1:]
    expected = load(first)
    found = [line for other in others
             for line in differences(Path(other).name, expected, load(other))]
    print(*found, f"{len(expected)} files, {len(found)} differences", sep="\n")
    return 1 if found or not expected else 0


if __name__ == "__main__":
    sys.exit(main())
