"use strict";
// A serial that was here before fills in the fields that the person has not typed, and another takes them away.
const [serial, last, filledFor, model] = ["dut.serial", "last", "filled_for", "dut.model"].map((id) => document.getElementById(id));
const [points, proposed, figures] = ["plan.points", "proposed", "figures"].map((id) => document.getElementById(id));
const isProposed = () => points.value.trim() === proposed.value.replaceAll("\r", "").trim();
const filled = new Map();
let lookUps = Promise.resolve(); // one at a time, in order

async function lookUp(asked, isPageLoad) {
  const fills = !isPageLoad || !model.value; // a form that comes back keeps the fields that were emptied
  const reply = asked ? await (await fetch(`${last.dataset.url}?serial=${encodeURIComponent(asked)}`)).json() : {};
  for (const [field, value] of filled) if (field.value === value) field.value = ""; // they were another sensor's
  filled.clear();
  if (!isPageLoad && [...document.querySelectorAll("[data-own]")].some((field) => field.value)) {
    document.getElementById("first_serial").value ||= filledFor.value; // the plan then says whose they were
  }
  last.innerHTML = reply.last ?? ""; // escaped by the server
  for (const [key, value] of Object.entries(reply.values ?? {})) {
    const field = document.getElementById(key);
    const isFree = !field.value || (field === points && isProposed());
    if (!(isFree ? fills : isPageLoad && field.value === value)) continue;
    filled.set(field, (field.value = value));
    if (fills) {
      field.removeAttribute("aria-invalid");
      document.getElementById(`${key}-mistake`).replaceChildren();
    }
    if (field === document.activeElement) field.select?.(); // typing replaces it
    field.closest("details")?.setAttribute("open", "");
  }
  filledFor.value = asked; // the server empties the fields if the form is sent before this
}

// The model brings a plan, unless the person has changed it, and asks for the figures that the library lacks.
async function propose() {
  const keys = ["dut.model", "bench", "dut.sensor", "dut.load.max_power"];
  const query = new URLSearchParams(keys.map((key) => [key, document.getElementById(key).value]));
  const reply = await (await fetch(`${figures.dataset.url}?${query}`)).json();
  if (isProposed() || !points.value) points.value = reply.points;
  proposed.value = reply.points;
  const shownFor = document.getElementById("figures_for");
  // A figure that only the refused plan needs stays in sight.
  if (shownFor.value === reply.model) for (const field of figures.querySelectorAll("[aria-invalid]")) reply.figures[field.name] ??= "";
  for (const field of figures.querySelectorAll("[name^='figure.']")) {
    field.closest(".field").hidden = !(field.name in reply.figures);
    if (shownFor.value ? shownFor.value !== reply.model : !field.value) field.value = reply.figures[field.name] ?? "";
  }
  shownFor.value = reply.model;
  figures.hidden = !Object.keys(reply.figures).length;
  figures.open ||= reply.lacks;
}

const inTurn = (step) => (lookUps = lookUps.then(step).catch(() => {}));
for (const key of ["bench", "dut.sensor", "dut.load.max_power"]) document.getElementById(key).addEventListener("change", () => inTurn(propose));
model.addEventListener("change", () => {
  // What the batch's last sensor handed on was its model's.
  for (const field of document.querySelectorAll("[data-handed-on]")) if (field.value === field.dataset.handedOn) field.value = "";
  inTurn(propose);
});

function follow(isPageLoad) {
  const asked = serial.value.trim();
  inTurn(() => lookUp(asked, isPageLoad));
  inTurn(propose);
}

serial.addEventListener("change", () => follow(false));
addEventListener("pageshow", (event) => {
  if (event.persisted) serial.form.reset(); // Back would keep the last sensor's files
  filled.clear();
  follow(true);
});
for (const upload of document.querySelectorAll("[type=file]")) {
  upload.addEventListener("change", () => {
    upload.setCustomValidity(upload.files[0]?.size > upload.dataset.most ? upload.dataset.refusal : "");
  });
}
(document.querySelector("[aria-invalid]") ?? serial).focus();
