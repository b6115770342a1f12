"use strict";
// A serial that was here before fills in the fields that the person has not typed, and another takes them away.
const [serial, last, filledFor, model] = ["dut.serial", "last", "filled_for", "dut.model"].map((id) => document.getElementById(id));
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
    if (!(field.value ? isPageLoad && field.value === value : fills)) continue;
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

function follow(isPageLoad) {
  const asked = serial.value.trim();
  lookUps = lookUps.then(() => lookUp(asked, isPageLoad)).catch(() => {});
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
