// Two conveniences. The page is complete without them.
const all = (selector) => [...document.querySelectorAll(selector)];
const chooser = document.getElementById("species");

function showSpecies() {
  for (const part of all("[data-species]")) {
    part.hidden = chooser.value !== "" && part.dataset.species !== chooser.value;
  }
}

chooser?.addEventListener("change", () => {
  const section = all("section").findLast((s) => s.getBoundingClientRect().top < innerHeight / 2);
  showSpecies();
  const shown = "[data-species]:not([hidden])";
  (section?.querySelector(shown) ?? document.querySelector(shown)).scrollIntoView();
});

// A link to a species that is hidden makes it the chosen one.
document.addEventListener("click", (event) => {
  const part = document.getElementById(event.target.closest("a")?.hash.slice(1));
  if (part?.hidden) {
    chooser.value = part.dataset.species;
    showSpecies();
  }
});

document.getElementById("unfold").addEventListener("change", (event) => {
  for (const table of all("details")) table.open = event.target.checked;
});

document.querySelector("nav form").hidden = false;
