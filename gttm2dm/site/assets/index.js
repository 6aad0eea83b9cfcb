// Searching the list of pieces, whatever the case and the accents.
"use strict";

const fold = (text) =>
  text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

const search = document.getElementById("search");
const rows = [...document.querySelectorAll(".pieces li")];
const texts = rows.map((row) => fold(row.textContent));

function filter() {
  const words = fold(search.value).split(/\s+/);
  rows.forEach((row, index) => (row.hidden = !words.every((word) => texts[index].includes(word))));
  const shown = rows.filter((row) => !row.hidden).length;
  const all = `${rows.length} piece${rows.length === 1 ? "" : "s"}`;
  document.getElementById("count").value = shown < rows.length ? `${shown} of ${all}` : all;
}

search.addEventListener("input", filter);
search.form.addEventListener("submit", (event) => {
  event.preventDefault();
  rows
    .find((row) => !row.hidden)
    ?.querySelector("a")
    .click();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});
addEventListener("pageshow", filter);
