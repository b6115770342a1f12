"use strict";
// A serial that was here before fills in the fields that the person has not typed.
const serial = document.getElementById("dut.serial");
const last = document.getElementById("last");
const filled = new Map();

async function lookUp() {
  const asked = serial.value.trim();
  const reply = asked ? await (await fetch(`${last.dataset.url}?serial=${encodeURIComponent(asked)}`)).json() : {};
  if (asked !== serial.value.trim()) return;
  for (const [field, value] of filled) if (field.value === value) field.value = ""; // they were another sensor's
  filled.clear();
  last.innerHTML = reply.last ?? ""; // escaped by the server
  for (const [key, value] of Object.entries(reply.values ?? {})) {
    const field = document.getElementById(key);
    if (field.value) continue;
    filled.set(field, (field.value = value));
    field.closest("details")?.setAttribute("open", "");
  }
}

serial.addEventListener("change", lookUp);
if (serial.value && !document.getElementById("dut.model").value) lookUp();
(document.querySelector("[aria-invalid]") ?? serial).focus();
