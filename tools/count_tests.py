"""Counts the cases in Meson's test log, and prints the closing line of ./run test.

Meson shows nothing of a program that passes, so skipped cases and notes are listed here too.
"""
import json
import re
import sys
from collections import Counter

CASE = re.compile(r"(?P<failed>not )?ok\b\s*\d*\s*(?P<text>.*)")
# TAP's directives come in any letter case, and SKIP with any ending. A TODO case proves nothing.
SKIP = re.compile(r"(?<!\\)#\s*skip", re.IGNORECASE)
TODO = re.compile(r"(?<!\\)#\s*todo\b", re.IGNORECASE)
EMPTY_PLAN = re.compile(r"1\.\.0\b\s*(?P<text>.*)")
NOTE = "# note: "


def count_program(name: str, result: str, output: str) -> Counter[str]:
    """The cases of one program. Prints those that were skipped, and the program's notes."""
    cases: Counter[str] = Counter()
    reason = ""
    for line in output.splitlines():
        if line.startswith(NOTE):
            print(f"note: {name}: {line.removeprefix(NOTE)}")
        elif plan := EMPTY_PLAN.match(line):
            reason = plan["text"]
        elif case := CASE.match(line):
            if TODO.search(line) or (SKIP.search(line) and not case["failed"]):
                print(f"skipped: {name}: {case['text']}")
                cases["skipped"] += 1
            else:
                cases["failed" if case["failed"] else "passed"] += 1
    if result not in ("OK", "SKIP"):
        # A program that crashed or hung has failed, whatever it said until then.
        cases["failed"] = max(cases["failed"], 1)
    elif not cases or (result == "SKIP" and not cases["skipped"]):
        print(f"skipped: {name}: the whole program {reason}".rstrip())
        cases["skipped"] += 1
    return cases


def main() -> None:
    cases: Counter[str] = Counter()
    try:
        with open(sys.argv[1], encoding="utf-8") as log:
            for program in map(json.loads, log):
                cases += count_program(program["name"], program["result"],
                                       program.get("stdout", ""))
    except FileNotFoundError:
        sys.exit(f"No test ran: Meson wrote no {sys.argv[1]}")
    print(f"{cases['passed']} passed, {cases['failed']} failed, {cases['skipped']} skipped")


if __name__ == "__main__":
    main()
