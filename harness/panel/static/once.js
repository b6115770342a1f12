"use strict";
// The second half of a double click sends no form again. Stop always goes through.
let sent = -Infinity;
document.addEventListener("submit", (event) => {
  if (event.defaultPrevented || event.target.querySelector(".stop")) return;
  if (performance.now() - sent < 3000) event.preventDefault();
  else sent = performance.now();
});
