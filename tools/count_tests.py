"""Counts the cases in Meson's test log, and prints the closing line of ./run test."""
import json
import sys
from collections import Counter


def count(log: str) -> Counter[str]:
    cases: Counter[str] = Counter()
    with open(log, encoding="utf-8") as file:
        for program in map(json.loads, file):
            lines = program.get("stdout", "").splitlines()
            passed = [line for line in lines if line.startswith("ok ")]
            skipped = [line for line in passed if "# SKIP" in line]
            failed = sum(line.startswith("not ok ") for line in lines)
            for line in skipped:
                print(f"skipped: {program['name']}: {line.split(' ', 2)[2]}")
            # A program that crashed or hung has failed, whatever it said until then.
            broke = program["result"] not in ("OK", "SKIP")
            cases.update(passed=len(passed) - len(skipped), skipped=len(skipped),
                         failed=max(failed, broke))
    return cases


def main() -> None:
    cases = count(sys.argv[1])
    skipped = f", {cases['skipped']} skipped" if cases["skipped"] else ""
    print(f"{cases['passed']} passed, {cases['failed']} failed{skipped}")


if __name__ == "__main__":
    main()
