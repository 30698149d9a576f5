// Shows the study as the server gives it, and sends it the edits. No figure is worked out here.

import * as detail from "./detail.js";
import * as keys from "./keys.js";
import { $, ask, inTurn, isBusy, post, say } from "./requests.js";
import * as table from "./table.js";

const POLL_MS = 600;
const CONTROLS = "[data-edit], [data-setting], [data-flag], [data-answer], [data-tab], [data-dialog], [data-close], " +
  "[data-state], [data-area], [data-file], #area, #report";
let version = "";
let isBroken = false;
let isUnreachable = false;

function show(state, goOn = false, keep = false) {
  version = state.version;
  document.title = `${state.title} · partscount`;
  // The server's templates have escaped every text in these.
  for (const [id, html] of Object.entries(state.regions)) document.getElementById(id).innerHTML = html;
  $("#finding-count").textContent = state.findings;
  for (const verb of ["undo", "redo"]) Object.assign($(`#${verb}`), { disabled: !state[verb], title: state[verb] });
  document.body.classList.toggle("broken", state.broken);
  if (state.broken !== isBroken) showTab(state.broken ? "findings" : "lines");
  isBroken = state.broken;
  table.setLines(state.lines, goOn);
  detail.follow(keep);
}

function showTab(name) {
  document.body.dataset.showing = name;
  for (const tab of document.querySelectorAll(".tabs button")) {
    tab.ariaPressed = String(tab.dataset.tab === name);
    document.getElementById(tab.dataset.tab).hidden = tab.dataset.tab !== name;
  }
  backToTable();
}

const backToTable = () => $("#lines").focus({ preventScroll: true });

async function send(edit, goOn) {
  const state = await ask("edit", { version, edit });
  show(state, goOn);
  say(state.said, state.moved);
  backToTable();
}

async function buildReport(button) {
  const suffix = $("#suffix").value;
  button.disabled = true;
  say("Building the report…");
  try {
    const href = URL.createObjectURL(await (await post("report", { suffix })).blob());
    Object.assign(document.createElement("a"), { href, download: `report.${suffix}` }).click();
    say(`report.${suffix} is in your browser's downloads.`);
  } catch (fault) {
    say(fault.message, "", true);
  }
  button.disabled = false;
}

async function activate(control) {
  const data = control.dataset;
  // An edit that was waiting its turn is dropped if its control has been drawn again meanwhile.
  if (!control.isConnected) return;
  if (data.edit) return send(data.edit);
  if (data.setting || data.flag || control.matches("form.setting")) {
    if (!$("#detail").inert) return send(detail.editOf(control), "next" in data);
  } else if (data.answer) {
    const findings = control.closest("[data-findings]").dataset.findings.split(" ").map(Number);
    const count = control.nextElementSibling?.valueAsNumber;
    if (Number.isNaN(count)) throw new Error("Write the number beside the choice.");
    return send({ findings, answer: Number(data.answer), count });
  } else if (data.tab) showTab(data.tab);
  else if (data.dialog) document.getElementById(data.dialog).showModal();
  else if ("close" in data) control.closest("dialog").close();
  else if (control.id === "report") buildReport(control);
  else {
    showTab("lines");
    if (data.file) table.showPlace(data.file, Number(data.line));
    else table.filter(data.state ? { state: data.state } : { block: data.area ?? "", family: data.family ?? "" });
    if (data.field) {
      await detail.upToDate();
      document.getElementById(data.field)?.focus();
    }
  }
}

async function submit(form) {
  if ("search" in form.dataset) {
    const option = await detail.firstFound();
    return option && activate(option);
  }
  if (!("mission" in form.dataset)) return activate(form);
  try {
    await send({ fields: Object.fromEntries(new FormData(form)) });
    $("#mission").close();
  } catch (fault) {
    $("#mission .refusal").textContent = fault.message;
  }
}

async function follow(state) {
  const wasTyping = detail.isTyping();
  show(state, false, wasTyping);
  if (!$("#status.fault")) say("The files have changed, and the page has followed.");
  if (!wasTyping) return;
  keys.hold(true);
  await detail.upToDate();
  if (detail.isTyping()) keys.hold(false);
  else say("The files have changed under what you were typing, which is not saved. Press Esc to go on.", "", true);
}

async function poll() {
  const seen = version;
  try {
    const state = isBusy() || document.hidden ? {} : await ask("state", { version });
    if (state.version && seen === version && !isBusy()) {
      inTurn(() => follow(state));
    } else if (isUnreachable) say("");
    isUnreachable = false;
  } catch (fault) {
    isUnreachable = true;
    say(fault.message, "", true);
  }
  setTimeout(poll, POLL_MS);
}

document.addEventListener("click", ({ target }) => {
  const control = target.closest(CONTROLS);
  if (control) inTurn(() => activate(control));
});
document.addEventListener("submit", (event) => {
  event.preventDefault();
  inTurn(() => submit(event.target));
});
$("#filter").addEventListener("input", ({ target }) => {
  inTurn(() => table.filter({ words: target.value.toLowerCase().split(/\s+/).filter(Boolean) }));
});
table.start(detail.follow, inTurn);
detail.start();
keys.start(activate);
inTurn(async () => {
  show(await ask("state", {}));
  backToTable();
});
poll();
