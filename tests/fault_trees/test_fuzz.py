"""Whatever is done to a file, it gives the figure of its own logic, or a finding with its place."""

import math
import random
import re
from itertools import product
from xml.etree import ElementTree

import pytest

from tests.fault_trees.markup import STUDY, event, gate, mef, parameter, rate

CASES = 100
SOUND = mef(
    gate("top", "or", "pumps", '<and><gate name="vote"/><house-event name="on"/></and>', '<basic-event name="d"/>'),
    gate("pumps", "and", "a", "b"),
    gate("vote", 2, "a", "c", "d", "e"),
    '<define-house-event name="on"><label>In use</label><constant value="true"/></define-house-event>',
    event("a", 0.1),
    event("b", rate(2e-4)),
    event("c", rate('<parameter name="p"/>')),
    event("d", '<mul><float value="0.01"/><int value="3"/></mul>'),
    event("e", '<sub><int value="1"/><div><float value="1.5"/><int value="2"/></div></sub>'),
    parameter("p", 3e5, "fit"),
)
NUMBERS = ["0", "1", "2", "3", "-0", "-1", "0.5", "1e-320", "1e308", "1e999", "nan", "-inf", "0,5", "1_0", "\u0662", ""]
WORDS = ["top", "pumps", "vote", "on", "a", "b", "c", "p", "t.a", "true", "false", "private", "hours-1", "years-1", " "]
TAGS = [*sorted({element.tag for element in ElementTree.fromstring(SOUND).iter()}), "add", "not", "define-component"]


def mutated(draw):
    root = ElementTree.fromstring(SOUND)
    for _ in range(draw.choice([1, 1, 2, 3])):
        parent, child = draw.choice([(one, inner) for one in root.iter() for inner in one] or [(root, root)])
        change = draw.choice(["value", "value", "value", "tag", "gate", "attribute", "remove", "copy", "copy"])
        if change == "value" and child.attrib:
            name = draw.choice(list(child.attrib))
            child.set(name, draw.choice(NUMBERS if name in ("value", "min") and child.tag != "constant" else WORDS))
        elif change == "tag":
            child.tag = draw.choice(TAGS)
        elif change == "gate" and child.tag in ("and", "or"):
            child.tag = draw.choice(["and", "or"])
        elif change == "attribute":
            child.set(draw.choice(["name", "role", "unit", "min", "type"]), draw.choice(WORDS + NUMBERS))
        elif change == "remove" and child is not root:
            parent.remove(child)
        elif change == "copy":
            takers = [one for one in root.iter() if one.tag in (parent.tag, "and", "or", "atleast")]
            draw.choice(takers).append(ElementTree.fromstring(ElementTree.tostring(child)))
    text = ElementTree.tostring(root, encoding="unicode").encode()
    if draw.random() < 0.1:
        at = draw.randrange(len(text))
        text = text[:at] + draw.choice([b"", b"\0", b"\xff", b"<", b"&x;", b"7"]) + text[at + draw.choice([0, 1, 40]) :]
    return text


def brute_force(text):
    """The top event's probability at 1000 h, from every combination of the basic events."""
    root = ElementTree.fromstring(text)

    def inside(element):
        return [child for child in element if child.tag != "label"]

    def defined(kinds):
        return {one.get("name").strip(): one for one in root.iter() if re.fullmatch(f"define-({kinds})", one.tag)}

    def unit(element):
        return {"fit": 1e-9, "years-1": 1 / 8766}.get(element.get("unit"))

    def number(element):
        if element.tag == "parameter":
            named = defined("parameter")[element.get("name")]
            return number(inside(named)[0]) * (unit(element) or unit(named) or 1)
        if element.tag == "exponential":
            return -math.expm1(-1000 * number(inside(element)[0]))
        if element.tag in ("float", "int"):
            return float(element.get("value"))
        first, *rest = map(number, inside(element))
        if element.tag in ("add", "sub"):
            return first + (sum(rest) if element.tag == "add" else -sum(rest))
        return first * math.prod(rest) if element.tag == "mul" else first / math.prod(rest)

    def happens(element, failed):
        if element.tag == "constant":
            return element.get("value") in ("true", "1")
        if element.tag in ("and", "or", "atleast"):
            count = sum(happens(one, failed) for one in inside(element))
            return count >= {"and": len(inside(element)), "or": 1}.get(element.tag, int(element.get("min", 0)))
        name = element.get("name").strip().removeprefix("t.")
        if name in events:
            reached.add(name)
            return name in failed
        return any(happens(one, failed) for one in inside(logic[name]))

    events, logic, reached = defined("basic-event"), defined("gate|house-event"), set()
    used = {one.get("name", "").strip() for one in root.iter() if one.tag in ("event", "gate")}
    [top] = [inside(element)[0] for name, element in defined("gate").items() if name not in used]
    happens(top, ())
    matters = [name for name in reached if any(matter(happens, top, name, reached))]
    chances, total = {name: number(inside(events[name])[0]) for name in matters}, 0
    for states in product([True, False], repeat=len(chances)):
        failed = {name for name, state in zip(chances, states, strict=True) if state}
        total += happens(top, failed) * math.prod(p if name in failed else 1 - p for name, p in chances.items())
    return total


def matter(happens, top, name, names):
    """An event that house events cut off need not have a value."""
    for states in product([True, False], repeat=len(names)):
        failed = {one for one, state in zip(sorted(names), states, strict=True) if state}
        yield happens(top, failed | {name}) != happens(top, failed - {name})


@pytest.mark.parametrize("seed", range(CASES))
def test_a_changed_file_is_right_or_refused(study, cli, seed):
    text = mutated(random.Random(seed))
    run = cli("fault-tree", study(STUDY, {"tree.xml": text}), "--format", "json")
    assert all(file and line for _, file, line in run.findings)
    if run.exit_code:
        assert run.exit_code == 2
        assert any(one["severity"] == "error" and one["code"] != "internal-error" for one in run.json["findings"])
    else:
        found = run.json["configurations"]["plant"]["probability"]
        assert found == pytest.approx(brute_force(text), rel=1e-9, abs=1e-300)
