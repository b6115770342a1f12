"use strict";
// Keeps what was typed into a form[data-draft], in this tab, through a reload or a change of language.
// Forms on one page differ in the value of data-draft. Passwords, files, hidden fields and [data-no-draft] are never kept.
// A form counts as accepted when the answer to it is a redirect. Then its draft is forgotten.
// Before a draft is put back, the form gets a "draft" event, whose detail is {name: [values]}, so that it can add rows.
// Afterwards it gets "drafted".
(() => {
  const SENT = "draft sent";
  const twin = document.querySelector("nav .language"); // it knows where a refused form now lives
  const page = twin.pathname.split("/").slice(3).join("/") + twin.search; // without the token and the language
  const isAnswerToForm = document.body.dataset.method === "POST";
  const isTicked = (field) => ["checkbox", "radio"].includes(field.type);
  const isKept = (field) =>
    field.name && field.matches("input, select, textarea") &&
    !field.matches("[type=password], [type=file], [type=hidden], [type=submit], [data-no-draft]");

  function valuesOf(form) {
    const values = Object.create(null);
    for (const field of [...form.elements].filter(isKept)) {
      values[field.name] ??= [];
      if (!isTicked(field) || field.checked) values[field.name].push(field.value);
    }
    return values;
  }

  function restore(form, values) {
    form.dispatchEvent(new CustomEvent("draft", { detail: structuredClone(values) }));
    for (const field of [...form.elements].filter(isKept)) {
      const kept = values[field.name];
      if (!Array.isArray(kept)) continue;
      const before = [field.value, field.checked].join();
      if (isTicked(field)) field.checked = kept.includes(field.value);
      else if (kept.length) field.value = kept.shift();
      if (before !== [field.value, field.checked].join()) field.closest("details")?.setAttribute("open", "");
    }
    form.dispatchEvent(new CustomEvent("drafted"));
  }

  function offerToDiscard(form, key) {
    const { restored, discard } = document.body.dataset;
    const note = Object.assign(document.createElement("p"), { className: "notice info", role: "status" });
    const button = Object.assign(document.createElement("button"), { type: "button", className: "quiet small", textContent: discard });
    button.addEventListener("click", () => {
      sessionStorage.removeItem(key);
      location.reload();
    });
    note.append(`${restored} `, button);
    form.before(note);
  }

  if (!isAnswerToForm) for (const key of JSON.parse(sessionStorage.getItem(SENT)) ?? []) sessionStorage.removeItem(key);
  const refused = isAnswerToForm ? (JSON.parse(sessionStorage.getItem(SENT)) ?? []) : [];
  sessionStorage.removeItem(SENT);

  for (const form of document.querySelectorAll("form[data-draft]")) {
    const ending = ` #${form.dataset.draft}`;
    const key = `draft ${page}${ending}`;
    const keep = () => sessionStorage.setItem(key, JSON.stringify(valuesOf(form)));
    const earlier = refused.filter((each) => each.endsWith(ending)); // the form may have come back at another address
    const kept = sessionStorage.getItem(key);
    for (const each of earlier) sessionStorage.removeItem(each);
    if (earlier.length) keep(); // the server has the last word on a form that it sent back
    else if (kept && kept !== JSON.stringify(valuesOf(form))) {
      restore(form, JSON.parse(kept));
      offerToDiscard(form, key);
    }
    for (const type of ["input", "change"]) form.addEventListener(type, keep);
    form.addEventListener("submit", () => {
      keep();
      sessionStorage.setItem(SENT, JSON.stringify([key]));
    });
  }
  document.querySelector("[aria-invalid]")?.focus();
})();
