"use strict";
// Sorts the tables, and gives each heading a link to itself. The report is whole without it.

const YEAR_HOURS = Number(document.querySelector("[data-year-hours]")?.dataset.yearHours ?? 8766);
const UNIT_HOURS = { h: 1, month: YEAR_HOURS / 12, year: YEAR_HOURS };
const NUMBER = /^(?:met: |missed: )?([<>]?)\s*(1 - )?([-+]?[\d,]*\.?\d+)(?:×10(-?\d+))?\s*(h\b|month|year)?/;
const words = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

function textOf(cell) {
  if (!cell) return "";
  const copy = cell.cloneNode(true);
  copy.querySelectorAll("br, .id").forEach((next) => next.before(" "));
  return copy.textContent.replaceAll("−", "-").replace(/\s+/g, " ").trim();
}

// A pair: the number, and what tells apart those that a float cannot, such as 1 - 1e-24 and "<0.1%".
function numberOf(text) {
  if (text === "infinite" || text === "any") return [Infinity, 0];
  const found = NUMBER.exec(text);
  if (!found) return null;
  const [, bound, fromOne, digits, power, unit] = found;
  const value = Number(`${digits.replaceAll(",", "")}e${power ?? 0}`) * (UNIT_HOURS[unit] ?? 1);
  return fromOne ? [1 - value, -value] : [value, { "<": -1, ">": 1 }[bound] ?? 0];
}

// Rows sort within their group. A total or a remainder stays where it is, and a row that continues another follows it.
function runsOf(body) {
  const runs = [];
  for (const row of body.rows) {
    const last = runs.at(-1);
    const isFixed = row.matches(".total, .rest, .group, .part") || [...row.cells].some((cell) => cell.colSpan > 1);
    if (last && row.matches(".working, .continued")) last.items.at(-1).push(row);
    else if (last && !isFixed && !last.isFixed) last.items.push([row]);
    else runs.push({ isFixed, items: [[row]] });
  }
  return runs;
}

function sorted(items, column, isText, sign) {
  const keyed = items.map((rows) => {
    const text = textOf(rows[0].cells[column]);
    return { rows, text, number: isText ? null : numberOf(text) };
  });
  const rank = (one) => (one.number ? 0 : one.text && one.text !== "–" ? 1 : 2);
  const order = (a, b) =>
    a.number ? a.number[0] - b.number[0] || a.number[1] - b.number[1] : words.compare(a.text, b.text);
  return keyed.sort((a, b) => rank(a) - rank(b) || sign * order(a, b)).map((one) => one.rows);
}

function makeSortable(table) {
  const [body] = table.tBodies;
  const heads = [...(table.tHead?.rows[0]?.cells ?? [])];
  const runs = body ? runsOf(body) : [];
  if (!runs.some((run) => run.items.length > 1)) return;
  heads.forEach((head, column) => {
    if (!textOf(head)) return;
    const isText = head.classList.contains("text");
    const turns = isText ? ["ascending", "descending"] : ["descending", "ascending"];
    const button = Object.assign(document.createElement("button"), { type: "button", title: "Sort by this column" });
    button.append(...head.childNodes);
    head.append(button);
    button.addEventListener("click", () => {
      // The third turn brings back the report's own order.
      const turn = turns[turns.indexOf(head.getAttribute("aria-sort")) + 1];
      heads.forEach((other) => other.removeAttribute("aria-sort"));
      if (turn) head.setAttribute("aria-sort", turn);
      for (const { items } of runs) {
        for (const rows of turn ? sorted(items, column, isText, turn === "ascending" ? 1 : -1) : items) {
          body.append(...rows);
        }
      }
    });
  });
}

function link(className, href, textContent, title) {
  return Object.assign(document.createElement("a"), { className, href, textContent, title, ariaLabel: title });
}

document.querySelectorAll(".table table:not(.ordered)").forEach(makeSortable);
for (const heading of document.querySelectorAll("main :is(h1, h2, h3)[id]")) {
  heading.append(link("self", `#${heading.id}`, "#", "Link to this section"));
}
if (document.getElementById("contents")) document.body.append(link("to-contents", "#contents", "Contents", "Contents"));
