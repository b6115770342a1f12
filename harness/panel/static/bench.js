"use strict";
// All state is the server's. The page shows it, and sends each answer with its question's ticket.
const [main, status, plots, lost] = ["main", "status", "plots", "lost"].map((id) => document.getElementById(id));
const url = document.querySelector("main").dataset.url;
const QUIET = 700; // ms; the second half of a double click must not answer the next question
const AWAY = 3000; // ms of work, after which the technician is called back
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let shown = {};
let workingSince = null;
let lastKey = performance.now();

function chime() {
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: 660 });
  tone.frequency.setValueAtTime(880, audio.currentTime + 0.2);
  tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
  tone.onended = () => audio.close();
  tone.start();
  tone.stop(audio.currentTime + 0.45);
}

async function unlock(fields) {
  // An empty field that must be filled takes no harm from a second Enter.
  if (!fields.querySelector("input[required]")) {
    fields.disabled = true;
    lastKey = performance.now();
    while (performance.now() - lastKey < QUIET) await pause(20);
    fields.disabled = false;
  }
  offerSound();
  fields.querySelector("[data-first]")?.focus();
  const back = fields.querySelector("[data-back]");
  if (back && fields.querySelector("input[required]")) {
    back.disabled = true; // a double click takes back one reading
    await pause(QUIET);
    back.disabled = false;
  }
}

// The button that says all is well is not offered beside an answer that says otherwise.
function offerSound() {
  const button = main.querySelector("[name=sound]");
  if (button) button.disabled = !!main.querySelector("[type=radio]:checked:not([data-sound])");
}

function show(state) {
  if (state.status !== shown.status) status.innerHTML = state.status;
  if (state.main !== shown.main) {
    main.innerHTML = state.main;
    if (state.ticket) unlock(main.querySelector("fieldset"));
  }
  if (state.ticket || state.ended) {
    if (workingSince !== null && performance.now() - workingSince > AWAY) chime();
    workingSince = null;
  } else workingSince ??= performance.now();
  shown = state;
}

async function follow() {
  while (!shown.ended) {
    try {
      show(await (await fetch(`${url}/state?after=${shown.version ?? ""}`)).json());
      lost.hidden = true;
      if (!shown.ticket) await pause(20);
    } catch {
      if (lost.hidden) chime();
      [lost.hidden, status.innerHTML, main.innerHTML, shown] = [false, "", "", {}]; // nothing stale stays in view
      await pause(1000);
    }
  }
  await pause(500); // for the chime
  location.replace(url);
}

async function draw() {
  for (let drawn; !shown.ended; ) {
    const started = Date.now();
    if (drawn !== shown.version) {
      const version = shown.version;
      const reply = await fetch(`${url}/plots`).catch(() => null);
      if (reply?.ok) [plots.innerHTML, drawn] = [await reply.text(), version];
    }
    await pause(Math.min(Math.max(700, 10 * (Date.now() - started)), 30000)); // a long plan is drawn less often
  }
}

main.addEventListener("submit", (event) => {
  event.preventDefault();
  const body = new FormData(event.target, event.submitter);
  event.target.querySelector("fieldset").disabled = true;
  shown.main = null; // the same mistake twice must unlock the screen too
  fetch(`${url}/answer`, { method: "POST", body }).catch(() => (shown = {}));
});

main.addEventListener("change", offerSound);

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return document.getElementById("stop").submit();
  const fields = main.querySelector("fieldset");
  const press = (selector) => {
    event.preventDefault();
    if (!event.repeat) fields.querySelector(selector)?.click();
  };
  if (fields && event.altKey && event.code === "KeyZ") return press("[data-back]");
  if (fields && event.ctrlKey && event.key === "Enter") return press("[name=sound]");
  if (!fields || event.ctrlKey || event.metaKey || event.altKey) return;
  if (fields.disabled) lastKey = performance.now(); // a held key answers nothing
  else if (event.key === " " && event.target.matches("#main button")) event.preventDefault();
  else if (event.key === "Enter" && event.target === document.body) press("button[data-first], [data-record]");
  else if (event.key === "Enter" && event.target.matches(".asked > input")) {
    const empty = [...fields.querySelectorAll(".asked > input")].find((each) => !each.value);
    if (empty && event.target.value) {
      event.preventDefault();
      empty.focus();
    }
  } else if (event.key.length === 1) {
    [...fields.querySelectorAll("[data-keys]")].find((each) => each.dataset.keys.includes(event.key.toLowerCase()))?.click();
  }
});

follow();
draw();
