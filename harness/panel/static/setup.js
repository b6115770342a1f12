"use strict";
// Asks an instrument who it is, and shows the cards of the chosen drawing.
(() => {
  const form = document.querySelector("form[data-ask]");
  for (const button of form.querySelectorAll("button[data-role]")) {
    const name = button.dataset.address;
    const [address, driver] = [name, name.replace(/resource$/, "driver")].map((each) => document.getElementById(each));
    const said = document.getElementById(`${name}-said`);
    button.addEventListener("click", async () => {
      const library = document.getElementById("visa_library")?.value ?? "";
      const body = new URLSearchParams({ role: button.dataset.role, address: address.value, library });
      Object.assign(said, { textContent: "…", className: "hint" });
      let answer = { said: form.dataset.gone };
      try {
        answer = await (await fetch(form.dataset.ask, { method: "POST", body })).json();
      } catch {}
      Object.assign(said, { textContent: answer.said, className: `notice ${answer.driver ? "good" : "bad"}` });
      if (!answer.driver) return;
      [address.value, driver.value] = [answer.address, answer.driver];
      form.dispatchEvent(new Event("change"));
    });
  }
  function showCards() {
    const chosen = form.querySelector("[name=drawing]:checked")?.value;
    for (const card of form.querySelectorAll("[data-drawings]")) card.hidden = !card.dataset.drawings.split(" ").includes(chosen);
  }
  for (const type of ["change", "drafted"]) form.addEventListener(type, showCards);
  showCards();
})();
